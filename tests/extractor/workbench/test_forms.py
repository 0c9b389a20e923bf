"""What is typed in a form becomes the setting that the form showed, and nothing else changes."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.settings.descriptions import list_descriptions
from extractor.settings.keys.network import NetworkKeys
from extractor.workbench.changes import Approach, GridEdit, SettingsText
from extractor.workbench.downloads import make_workbook
from extractor.workbench.file_keys import DRAWN_KEYS
from extractor.workbench.forms import show_values
from extractor.workbench.settings_text import write_text
from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload
from extractor.workbench.utility_form import list_utility_rows
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from pinchcore.errors import InputError
from pinchcore.setting_descriptions import ANY_NAME
from tests.extractor.workbench.steps import QUICK, change, fill, tell
from tests.samples import FOUR_STREAM

LATENT_AT_250_C = 1715.2  # kJ/kg, from the IAPWS tables


@pytest.fixture(scope="module")
def four():
    return open_state(Upload.read(FOUR_STREAM), {}, QUICK)


def edit_utility(state, called, **cells):
    rows = [row | cells if row["name"] == called else row for row in list_utility_rows(state)]
    return change(state, fill({"utility": rows}))


def list_fields(state):
    def walk(field, keys):
        yield keys, field
        for inner in (*field.get("fields", ()), *([field["each"]] if "each" in field else ())):
            yield from walk(inner, (*keys, inner["key"]))

    forms = VIEWS["settings"](state, Choice())["forms"].values()
    return dict(pair for form in forms for field in form["fields"] for pair in walk(field, (field["key"],)))


def test_every_setting_has_a_field(four):
    elsewhere = {*NetworkKeys.model_fields, *DRAWN_KEYS, "unset"}
    missing = {keys for keys in list_descriptions() if keys[0] not in elsewhere} - list_fields(four).keys()
    assert {keys[-1] for keys in missing} == {
        "cost_per_kW_year",
        *(f"price_per_{u}" for u in ("kWh", "MWh", "GJ", "tonne")),
    }


def test_a_field_is_in_the_study_s_units_and_shows_no_si_default(four):
    fields = list_fields(change(four, fill({"units": "US"})))
    limit = fields["stream", ANY_NAME, "hottest_utility_C"]
    assert (limit["label"], 100 * limit["factor"] + limit["offset"]) == ("Hottest partner (°F)", pytest.approx(212))
    assert fields["utility", "h_kW_m2K"]["usual"] == ""


def test_forms_that_are_applied_unchanged_set_nothing(four):
    assert change(four, fill(show_values(four)), fill({"stream.H2.zone": ""}), SettingsText(text="")).given == {}


@pytest.mark.parametrize("is_own_already", [False, True])
def test_steam_that_is_moved_takes_the_latent_heat_of_its_new_temperature(four, is_own_already):
    state = edit_utility(four, "LP steam", price=55) if is_own_already else four
    state = edit_utility(state, "LP steam", t_in_C=250, price=30, price_unit="per tonne")
    steam = state.schedule.utility_by_name["LP steam"]
    assert (steam.t_out_C, steam.cost_per_kW_year) == (250, pytest.approx(30 * 3.6 / LATENT_AT_250_C * 8000))


def test_so_does_the_steam_of_a_workbook(four):
    reopened = open_state(make_workbook(edit_utility(four, "LP steam", price=55)), {}, QUICK)
    steam = edit_utility(reopened, "LP steam", t_in_C=250).schedule.utility_by_name["LP steam"]
    assert (steam.t_out_C, steam.latent_kJ_kg) == (250, LATENT_AT_250_C)


def test_a_latent_heat_of_the_user_s_stays_and_steam_s_does_not_pass_to_oil(four):
    own = edit_utility(edit_utility(four, "LP steam", latent_kJ_kg=2400), "LP steam", t_in_C=160)
    oil = edit_utility(four, "LP steam", name="Oil", t_in_C=300, t_out_C=270)
    assert [state.settings.utility[0].latent_kJ_kg for state in (own, oil)] == [2400, None]


def test_a_utility_that_is_renamed_and_moved_at_once_keeps_its_units_and_its_rules(four):
    state = change(four, fill({"forbidden": [{"hot": "HP steam", "cold": "C1"}]}))
    state = change(state, fill({"forbidden": [{"hot": "LP steam", "cold": "C1"}]}), GridEdit(action="clear"))
    state = edit_utility(state, "HP steam", name="Boiler", t_in_C=270, price=20)
    state = edit_utility(state, "LP steam", name="Flash")
    assert {utility.name: utility.cost_per_kW_year for utility, _ in state.study.designs[0].utility_duties}[
        "Boiler"
    ] == 160
    assert state.given["forbidden"] == [{"hot": "Flash", "cold": "C1"}]


def test_the_last_utility_of_a_kind_cannot_be_deleted_only_to_be_assumed_again(four):
    cold = [row for row in list_utility_rows(four) if row["kind"] == "cold"]
    with pytest.raises(InputError, match="no hot utility is left"):
        change(four, fill({"utility": cold}))
    assert change(edit_utility(four, "LP steam", price=55), fill({"utility": None})).given == {}


def test_a_deleted_utility_that_the_plant_needs_is_named(four):
    state = change(four, fill({"utility": [row for row in list_utility_rows(four) if row["name"] != "HP steam"]}))
    assert "assumed HP steam" in VIEWS["networks"](state, Choice())["standIns"]


@pytest.mark.parametrize("table", ["exchanger_cost", "heater_cost", "plate_cost"])
def test_a_factor_that_is_typed_alone_keeps_the_grey_figures_beside_it(four, table):
    greys = {key: list_fields(four)[table, key]["default"] for key in ("fixed", "exponent")}
    assert change(four, fill({f"{table}.factor": 3000})).given[table] == greys | {"factor": 3000}


def test_the_grey_figures_are_those_that_hold(four):
    state = change(four, SettingsText(text="[exchanger_cost]\nfactor = 500"))
    greys = [list_fields(state)["exchanger_cost", key]["default"] for key in ("fixed", "factor", "exponent")]
    assert greys == [0, 4182, 1]


def test_a_factor_with_no_grey_exponent_beside_it_is_refused(four):
    with pytest.raises(InputError, match="Give the exponent too"):
        change(four, fill({"storage.cost.factor": 3000}))


def test_a_machine_is_asked_for_by_its_empty_table_and_put_away_again(four):
    asked = change(
        four, fill({"gas_turbine": {}, "gas_turbine.efficiency": 0.3}), fill({"gas_turbine.efficiency": None})
    )
    assert (asked.given, change(asked, fill({"gas_turbine": None})).given) == ({"gas_turbine": {}}, {})


def test_an_old_draft_of_the_text_undoes_no_later_setting(four):
    state = change(four, fill({"hours_per_year": 6000, "exchanger_cost.years": 5}))
    shown, later = write_text(state), change(state, Approach(value=20), fill({"exchanger_cost.interest": 0.1}))
    typed = shown.replace("hours_per_year = 6000", "no_splits = true")
    expected = {"no_splits": True, "dt_min_K": 20, "exchanger_cost": {"years": 5, "interest": 0.1}}
    assert change(later, SettingsText(text=typed, shown=shown)).given == expected


def test_a_workbook_s_settings_are_in_the_forms_and_can_be_cleared(four):
    typed = {"stream.H2.h_kW_m2K": 0.7, "stream.H2.split": False, "stream.H4.soft": True, "min_approach_K": 5}
    typed |= {"forbidden": [{"hot": "H2", "cold": "C1"}], "exchanger_cost.years": 5, "gas_engine": {}}
    reopened = open_state(make_workbook(change(four, fill(typed))), {}, QUICK)
    streams = show_values(reopened)["stream"]
    assert (streams["H2"], streams["H4"]["soft"]) == ({"h_kW_m2K": 0.7, "split": False}, True)

    other = [{"hot": "H4", "cold": "C1"}]
    cleared = change(reopened, fill(dict.fromkeys(typed) | {"forbidden": other}))
    settings = open_state(make_workbook(cleared), {}, QUICK).settings
    assert (settings.min_approach_K, settings.exchanger_cost.years, settings.gas_engine) == (None, None, None)
    assert (cleared.values["forbidden"], cleared.schedule.basis.rules.unsplit) == (other, frozenset())
    assert "The file itself gives H2: Film coefficient" in tell(cleared)


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-5, 500) | st.sampled_from(["", "H2", "1,250"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["name", "factor"]), inner, max_size=2),
    max_leaves=3,
)


@given(st.sampled_from(["utility", "exchanger_cost.factor", "exchanger_cost", "stream.H2", "case", "unset"]), VALUES)
def test_anything_in_a_field_is_taken_or_explained(four, path, value):
    try:
        assert change(four, fill({path: value})).schedule
    except InputError as error:
        assert error.remedy  # noqa: PT017


def test_a_latent_heat_that_is_left_over_in_a_settings_file_is_warned_of(four):
    steam = '[[utility]]\nname = "Steam"\nkind = "hot"\nt_in_C = {}\nlatent_kJ_kg = 2113.7'
    told = ["steam at 150 °C" in tell(change(four, SettingsText(text=steam.format(t_C)))) for t_C in (250, 150)]
    assert told == [True, False]


def test_a_utility_cannot_take_a_stream_s_name(four):
    with pytest.raises(InputError, match="another name"):
        edit_utility(four, "HP steam", name="H2")


def test_a_heater_s_grey_financing_is_the_exchangers(four):
    fields = list_fields(change(four, fill({"exchanger_cost.interest": 0.08})))
    assert [fields[table, "interest"]["default"] for table in ("exchanger_cost", "heater_cost")] == [0.05, 0.08]
    assert list_fields(change(four, fill({"exchanger_cost.annuity": 0.2})))["plate_cost", "years"]["default"] is None


def test_an_exchange_rate_stays_with_its_currency(four):
    euros = change(four, fill({"currency": "EUR", "exchange_rate": 0.9, "carbon_price": 80}))
    assert change(euros, fill({"currency": "€"})).settings.per_dollar == 0.9
    crowns = change(euros, fill({"currency": "SEK"}))
    assert (crowns.settings.exchange_rate, "not converted" in tell(crowns)) == (None, True)
