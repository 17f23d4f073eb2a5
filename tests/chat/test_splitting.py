from hypothesis import given
from hypothesis import strategies as st

from bot.chat.splitting import split
from bot.chat.text import Span, Style, plain, text

spans = st.builds(
    Span, st.text("ab &\n😀", min_size=1, max_size=150), st.sampled_from([Style.PLAIN, Style.BOLD])
)


def weigh(span):
    return len(span.text.replace("&", "&amp;").encode()) + (0 if span.style is Style.PLAIN else 7)


@given(st.lists(spans, max_size=8), st.integers(20, 200))
def test_parts_fit_and_lose_nothing(content, limit):
    parts = split(tuple(content), limit, weigh)

    def letters(spans):
        return [(letter, span.style) for span in spans for letter in span.text]

    assert all(sum(map(weigh, part)) <= limit for part in parts)
    assert letters(span for part in parts for span in part) == letters(content)


def test_a_list_is_cut_between_its_lines():
    rows = "".join(f"T-{number} Check the house on Oak Street\n" for number in range(40))
    parts = [plain(part) for part in split(text(rows), 200, weigh)]
    assert len(parts) > 1
    assert all(part.startswith("T-") and part.endswith("Street\n") for part in parts)
