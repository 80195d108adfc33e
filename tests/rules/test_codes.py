import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.rules import codes
from app.words import BadInput

# A code of single strokes alone has no beat by which to judge its pauses.
groups = st.lists(st.integers(1, 5), min_size=1, max_size=3).filter(lambda each: max(each) > 1 or len(each) == 1)


def beaten(code, beat_ms, pause, wobble):
    gaps = [gap for size in code for gap in (pause, *[1] * (size - 1))][1:]
    times = [0]
    for gap in gaps:
        times.append(times[-1] + round(gap * beat_ms * wobble()))
    return times


@given(groups, st.integers(150, 1000), st.floats(1.5, 2.5))
def test_a_steady_hand_needs_a_pause_of_a_beat_and_a_half(code, beat_ms, pause):
    assert codes.decode(beaten(code, beat_ms, pause, lambda: 1)) == "-".join(map(str, code))


@given(groups, st.integers(150, 1000), st.data())
def test_a_wobbling_hand_needs_a_pause_of_two_beats(code, beat_ms, data):
    times = beaten(code, beat_ms, 2, lambda: data.draw(st.floats(0.85, 1.15)))
    assert codes.decode(times) == "-".join(map(str, code))
    assert all(times[n] - times[n - 1] <= codes.silence_ms(times[:n]) for n in range(1, len(times)))


@pytest.mark.parametrize("code", ["1", "1-1", "3-1", "2-2-1", "5-5-5", "16"])
def test_a_code_in_even_time_is_read_back(code):
    assert codes.decode(codes.rhythm(code)) == code


@pytest.mark.parametrize("code", ["", "0", "3-", "1000000", "40-1", "three"])
def test_what_is_no_code_is_refused(code):
    with pytest.raises(BadInput):
        codes.rhythm(code)
