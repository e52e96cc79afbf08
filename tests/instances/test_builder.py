import pytest

from remanopt import GeneralMachine, GeneralShop, InputError, Option, Product, ShopBuilder, Units


def test_the_builder_gives_the_shop_that_the_types_give():
    builder = ShopBuilder("pumps", time_unit="min", horizon=90, prices=[(0, 0.2)])
    bench = builder.add_machine("bench", idle_power=1, breaks=[(30, 40)])
    lathes = [builder.add_machine(name) for name in ("old", "new")]
    pump = builder.add_product("P1", due=50, weight=2)
    pump.assemble(bench, 6, 2)
    pump.disassemble(bench, 5, 2, setup=1)
    pump.rework(lathes, 10, 4, line="shaft").or_on("new", 7, 9, mode="fast")
    turning = [Option("old", 10, 4), Option("new", 10, 4), Option("new", 7, 9, mode="fast")]
    assert builder.build() == GeneralShop(
        "pumps",
        [GeneralMachine("bench", 1, breaks=[(30, 40)]), GeneralMachine("old"), GeneralMachine("new")],
        [
            Product(
                "P1",
                [[Option("bench", 5, 2, 1)]],
                {"shaft": [turning]},
                [[Option("bench", 6, 2)]],
                due=50,
                weight=2,
            )
        ],
        Units("min"),
        horizon=90,
        prices=[(0, 0.2)],
    )


def test_a_fault_is_named_at_once_and_leaves_the_builder_as_it_was():
    builder = ShopBuilder()
    job, lathe = builder.add_product("P1"), builder.add_machine("lathe")
    job.rework(lathe, 3)
    before = builder.build()
    with pytest.raises(InputError, match="product 'P1', line, step 2: time: -1 is negative"):
        job.rework(lathe, -1)
    assert builder.build() == before
    job.rework("lahte", 1)
    with pytest.raises(InputError, match="no machine 'lahte'; did you mean 'lathe'"):
        builder.build()
