"""The examples in the README and the manual run, page by page, in an empty folder.

A `python` block runs in the page's namespace. In an `sh` block, each `remanopt` command runs, and must exit
with 0, or with N if its line ends in `# exit N`. A block after `<!-- file: NAME -->` is written to that file,
and one after `<!-- not run -->` is skipped.
"""

import re
import shlex
from pathlib import Path

import pytest

from remanopt.cli.main import run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- (?P<mark>[^\n]*?) -->\n+)?```(?P<language>\w*)\n(?P<code>.*?)^```", re.M | re.S)


def commands(code):
    for line in code.replace("\\\n", " ").splitlines():
        if line.startswith("remanopt "):
            status = re.search(r"# exit (\d+)", line)
            yield shlex.split(line, comments=True)[1:], int(status[1]) if status else 0


def examples(page):
    return [
        block
        for block in BLOCK.finditer(page.read_text(encoding="utf-8"))
        if block["mark"] != "not run"
        and (
            block["mark"]
            or block["language"] == "python"
            or (block["language"] == "sh" and any(commands(block["code"])))
        )
    ]


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for block in examples(page):
        if block["mark"]:
            Path(block["mark"].removeprefix("file: ")).write_text(block["code"], encoding="utf-8")
        elif block["language"] == "python":
            exec(compile(block["code"], page.name, "exec"), namespace)
        else:
            for arguments, status in commands(block["code"]):
                assert run(arguments) == status, arguments


def test_links_to_sections_find_their_heading():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#:]*)#([^)]*)\)", page.read_text(encoding="utf-8")):
            text = (page.parent / target if target else page).read_text(encoding="utf-8")
            headings = re.findall(r"^#+ (.*)", text.lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in headings], (
                page.name
            )


def test_links_lead_somewhere():
    links = [
        (page, target)
        for page in PAGES
        for target in re.findall(
            r"\]\(([^)#:]+)(?:#[^)]*)?\)", BLOCK.sub("", page.read_text(encoding="utf-8"))
        )
    ]
    assert [(page.name, target) for page, target in links if not (page.parent / target).exists()] == []
    assert {target for page, target in links if page == PAGES[0]} >= {
        f"docs/{page.name}" for page in PAGES[1:]
    }
