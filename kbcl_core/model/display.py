"""The plain tables as which problems, fronts and plans show themselves in a notebook."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

from kbcl_core.model.phrases import listing

MOST_ROWS, MOST_IDS = 30, 12
NOT_MATHEMATICS = 'class="tex2jax_ignore mathjax_ignore"'  # as text between dollar signs would be


def html_table(caption: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Every cell is text, since names and ids come from users' files."""
    lines = [_row("td", cells) for cells in rows[:MOST_ROWS]]
    if len(rows) > MOST_ROWS:
        lines.append(_row("td", [f"and {len(rows) - MOST_ROWS:,} more"]))
    head = f"<thead>{_row('th', header)}</thead>"
    body = f"<tbody>{''.join(lines)}</tbody>"
    return f"<p>{escape(caption)}</p><table {NOT_MATHEMATICS}>{head}{body}</table>"


def html_facts(caption: str, facts: Mapping[str, str]) -> str:
    """Notebooks set cells flush right, which suits only numbers."""
    left = 'style="text-align: left"'
    rows = (
        f"<tr><th {left}>{escape(name)}</th><td {left}>{escape(words)}</td></tr>"
        for name, words in facts.items()
    )
    return f"<p>{escape(caption)}</p><table {NOT_MATHEMATICS}>{''.join(rows)}</table>"


def some_ids(ids: Sequence[str]) -> str:
    return listing(ids, MOST_IDS)


def _row(tag: str, cells: Iterable[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
