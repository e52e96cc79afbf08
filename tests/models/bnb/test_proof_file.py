import json
from dataclasses import replace

import pytest

from remanopt.common.errors import InputError
from remanopt.instances.reading import read
from remanopt.models.bnb import proof_file
from remanopt.models.bnb.finds import Finds
from remanopt.models.bnb.proof_file import ProofState, read_proof, write_proof
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.proofs import Climb, Proofs
from support.proofs import prove_whole, same

PROBLEM = Problem.of(read("paper-10x3-1"))


@pytest.fixture(scope="module")
def state():
    search = Search(PROBLEM.line_grid, proofs=Proofs(finished_nodes=7, climbs={"fast": Climb(0.25, 3, 1)}))
    assert not prove_whole(search, turns=8)
    return ProofState(Curve.through([(5, 90), (10, 0)]), search.proofs, Finds.of(search.archive))


@pytest.fixture
def path(state, tmp_path):
    write_proof(state, PROBLEM, path := tmp_path / "proof.json")
    return path


def test_a_state_comes_back_as_it_was(state, path):
    back = read_proof(path, PROBLEM)
    proof, was = back.proofs.open["whole"], state.proofs.open["whole"]
    assert replace(proof, cleared=was.cleared) == was
    assert same(proof.cleared, was.cleared) and same(back.bound, state.bound)
    assert back.proofs.climbs == state.proofs.climbs
    assert same(back.finds.curve, state.finds.curve)
    assert (back.finds.stretches, back.proofs.nodes) == (state.finds.stretches, state.proofs.nodes)


def test_every_cut_and_every_changed_byte_is_noticed(path):
    whole = path.read_bytes().rstrip()
    for place in range(0, len(whole), 1 + len(whole) // 150):
        for damaged in (whole[:place], whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :]):
            path.write_bytes(damaged)
            with pytest.raises(InputError, match="is damaged"):
                read_proof(path, PROBLEM)


@pytest.mark.parametrize("text", ["[]", "null", '{"content": 1, "checksum": 2}', "[" * 100_000])
def test_other_json_is_damaged(path, text):
    path.write_text(text)
    with pytest.raises(InputError, match="is damaged"):
        read_proof(path, PROBLEM)


@pytest.mark.parametrize(
    ("key", "value"),
    [("orders", [[[0, 1], 0, 9]]), ("bound", []), ("bound", [[3, 0, 0]]), ("front", [[0, 5, 1]])]
    + [("climbs", {"fast": climb}) for climb in ([2, 1, 1], ["a", 1, 1], [0.5, -1, 1], [0.5])]
    + [("subproblems", [[head, [1], 0, 9]]) for head in ([1], [10], [-1], [0.5], "a")],
)
def test_a_fitting_checksum_lets_no_bad_number_reach_a_kernel(path, key, value):
    content = json.loads(path.read_text())["content"]
    (content["open"]["whole"] if key == "subproblems" else content)[key] = value
    checksum = proof_file._checksum(proof_file._compact(content))
    path.write_text(json.dumps({"checksum": checksum, "content": content}))
    with pytest.raises(InputError, match="is damaged"):
        read_proof(path, PROBLEM)


def test_it_serves_only_its_own_shop_rules_and_version(path, monkeypatch):
    with pytest.raises(InputError, match="another shop"):
        read_proof(path, Problem.of(read("paper-10x3-2")))
    for rules in ({"switching": False}, {"on_from": "zero"}, {"base_power": 0.5}):
        with pytest.raises(InputError, match="other rules"):
            read_proof(path, Problem.of(PROBLEM.shop, **rules))
    monkeypatch.setattr(proof_file, "__version__", "99")
    with pytest.raises(InputError, match="another version"):
        read_proof(path, PROBLEM)
