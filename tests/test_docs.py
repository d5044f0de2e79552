"""Every relative link in README.md and docs/ leads to a file, and to a heading if it names one."""

import re
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

import spacy_weakccg

ROOT = Path(__file__).parents[1]
#: The tests may run on an installed package, in a copy of the repository that lacks its source.
SOURCE, PACKAGE = ROOT.resolve() / "spacy_weakccg", Path(spacy_weakccg.__file__).parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose(page):
    """The page without its blocks of code."""
    return re.sub(r"(?ms)^ *```.*?^ *```$", "", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them: a heading that repeats is numbered."""
    seen = Counter()
    for heading in re.findall(r"(?m)^#{1,6} +(.+?) *$", prose(page)):
        text = re.sub(r"\]\([^)]*\)", "", heading).lower()
        slug = re.sub(r"[^\w -]", "", text).replace(" ", "-")
        yield f"{slug}-{seen[slug]}" if seen[slug] else slug
        seen[slug] += 1


def broken_links(page):
    text = re.sub(r"(`+)[^\n]+?\1", "code", prose(page))
    for link in re.findall(r"\]\(([^)\s]+)[^)]*\)", text):
        url = urlsplit(link)
        if url.scheme or url.netloc:
            continue
        target = page.parent / unquote(url.path) if url.path else page
        if (own := target.resolve()).is_relative_to(SOURCE):
            target = PACKAGE / own.relative_to(SOURCE)
        anchor = unquote(url.fragment) if target.suffix == ".md" else ""
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_resolve(page):
    assert list(broken_links(page)) == []


def test_broken_links_are_found(tmp_path):
    (tmp_path / "other.md").write_text("# `A` b, c\n## Twice\n## Twice\n```\n# Comment\n```\n")
    (page := tmp_path / "page.md").write_text(
        "# Top\n[`a`](other.md#a-b-c) [b](other.md#twice-1) [c](#top) [d](https://example.org/x)\n"
        "`S[dcl](x)` [e](gone.md) ![f](gone.png) [g](other.md#comment) [two\nlines](#bottom)\n"
    )
    assert list(broken_links(page)) == ["gone.md", "gone.png", "other.md#comment", "#bottom"]
