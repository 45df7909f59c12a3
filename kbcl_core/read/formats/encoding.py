"""From bytes to text."""

import codecs
import re

from kbcl_core.model.errors import InputError

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = (
    "cp1252 cp1250 cp1251 cp1253 cp1254 cp1257 cp1255 cp1256 iso8859_2 mac_roman cp850 "
    "cp932 gb18030 big5 cp949"
)
# What another code page looks like when read as Western: a symbol or a capital within a word, or
# a run of accented letters.
GARBLED = re.compile(
    r"[^\W\d][¡-¨«-¯±³µ-¹¼-¿×÷ƒ†‡ˆ‰‹›˜™‚„]\w|[£¥³¹¯‡ƒˆ][a-zà-ÿ]|[a-zß-ÿ][À-ÞŠŒŽŸ]|[À-ÿ]{4}"
)


def decode(data: bytes, chosen: str | None = None) -> tuple[str, tuple[str, ...]]:
    """Return the text, and a note if its encoding was a guess."""
    encoding = chosen or _evident_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff"), ()
    except (UnicodeError, LookupError):
        if chosen or encoding != "utf-8":
            raise InputError(
                f"The file cannot be read as {encoding!r}. Save it as CSV UTF-8, or name its "
                "encoding, such as cp1250."
            ) from None
    encoding = _guessed_encoding(data)
    note = f"The text is not valid UTF-8, and is taken as {encoding}. Check the names."
    return data.decode(encoding, "replace"), (note,)


def _evident_encoding(data: bytes) -> str:
    if marked := [name for mark, name in MARKS.items() if data.startswith(mark)]:
        return marked[0]
    even, odd = (data[start:2000:2].count(0) for start in (0, 1))
    if max(even, odd) > len(data[:2000]) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _guessed_encoding(data: bytes) -> str:
    # Numbers tell nothing, so only the words with other letters are looked at.
    words = b" ".join(
        word for word in re.split(rb"[\x00-\x2f;]+", data[:1_000_000]) if not word.isascii()
    )
    modern = words.decode("utf-8", "replace")
    if 3 * modern.count("\ufffd") < sum(not letter.isascii() for letter in modern):
        return "utf-8"  # with a few damaged letters
    western = words.decode("cp1252", "replace")
    if "\ufffd" not in western and not GARBLED.search(western):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=CODE_PAGES.split(), threshold=1).best()
    return best.encoding if best else "cp1252"
