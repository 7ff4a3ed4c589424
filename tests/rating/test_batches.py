import threading
import time
from itertools import count

import pytest

from hxsim import InputError, NoSolutionError, load_case, rate, size
from hxsim.rating import batches
from hxsim.rating.batches import in_order, in_step, rate_many, stop_if_asked
from hxsim.rating.problem import set_up
from hxsim.studies.sizing.marches import march_to_length
from hxsim.studies.sizing.targets import Target


@pytest.fixture(scope="module")
def case():
    return load_case("cases/condenser.toml")


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_many_ratings_are_the_single_ones_in_order(case, workers):
    cases = [case.replace({"exchanger.length": 1 + number / 4}) for number in range(21)]
    cases[3] = case.replace({"water.temperature": 200.0})
    cases[17] = case.replace({"refrigerant.mass_flux": 5000.0, "exchanger.length": 100.0})
    answers = rate_many(cases, workers)
    assert isinstance(answers.pop(17), NoSolutionError) and isinstance(answers.pop(3), InputError)
    del cases[17], cases[3]
    assert [answer.summary for answer in answers] == [rate(each).summary for each in cases]
    assert list(answers[5].profile.z) == list(rate(cases[5]).profile.z)
    assert rate_many([], workers) == []


@pytest.mark.parametrize(
    "changes",
    [
        {"exchanger.length": 0.005},
        {"exchanger.length": 1.0},
        {"exchanger.design_pressure": 200e5},
        {"refrigerant.fouling": 0.003},
        {"refrigerant.basis": "mass"},
        {"refrigerant.quality": 0.5},
        {"refrigerant.subcooling": 5.0},
        {"water.fouling": 0.003},
        {"water.temperature": 355.0},
        {"wall.heat_flux": -5e3},
        {"wall.temperature": 300.0},
    ],
)
def test_nothing_is_carried_over_from_a_case_with_the_same_hardware(case, changes):
    rate(case)
    edited = case.replace(changes)
    after, afresh = rate(edited), rate(load_case(edited.to_dict()))
    assert (after.summary, after.references) == (afresh.summary, afresh.references)


@pytest.mark.parametrize("workers", [1, 3])
def test_sizings_in_step_are_the_single_ones_in_order(case, workers):
    duties = [500.0 + 200 * number for number in range(12)]
    setup = set_up(case)
    refusal, *sized = in_step(
        lambda duty: march_to_length(setup, Target("duty", duty)), [1e6, *duties], workers
    )
    assert refusal is None
    assert [each.summary for each in sized] == [size(case, duty=duty).summary for duty in duties]
    assert list(sized[7].profile.z) == list(size(case, duty=duties[7]).profile.z)


def test_a_fault_is_raised_and_not_returned():
    def steps(number):
        yield from ()
        return 1 / number

    with pytest.raises(ZeroDivisionError):
        list(in_step(steps, range(9, -9, -1), workers=2))


def test_only_a_few_items_are_taken_ahead_and_closing_stops_long_work():
    def work(number):
        while number:
            stop_if_asked()
            time.sleep(0.001)
        return "first"

    before, items = set(threading.enumerate()), count()
    answers = in_order(work, items, workers=2)
    assert next(answers) == "first"
    answers.close()
    assert next(items) == 2 * batches.AHEAD and set(threading.enumerate()) <= before


def test_work_inside_a_thread_starts_no_more_threads():
    def inner(_):
        return set(in_order(lambda _: threading.get_ident(), range(9), workers=3)) == {threading.get_ident()}

    assert all(in_order(inner, range(4), workers=2))
