"""A strategy for text that an editor, a transfer or a slip of the hand has spoilt."""

from hypothesis import strategies as st

_SCRAPS = [
    *"\n\r\t ,;|\"'#{}()[]=:-+./*&!%\\\0e019²٣年é\ufeff",
    "",
    "1e999",
    "nan",
    "9" * 30,
    "2020",
    "Q1",
    "Jan",
    "<<: ",
]


@st.composite
def damaged(draw, originals):
    """One of the texts (or byte strings), with a few stretches replaced, removed, repeated or cut off."""
    text = draw(st.sampled_from(originals))
    scraps = st.sampled_from(_SCRAPS) | st.text(max_size=3) if isinstance(text, str) else st.binary(max_size=4)
    chance = draw(st.randoms(use_true_random=True))
    for _ in range(draw(st.integers(1, 5))):
        start = chance.randint(0, len(text))
        end = start + chance.choice([0, 1, 1, 2, 8, 40, len(text) // 2])
        text = text[:start] + (2 * text[start:end] if chance.random() < 0.2 else draw(scraps)) + text[end:]
    return text
