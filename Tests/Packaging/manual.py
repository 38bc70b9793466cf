"""Checks the README and docs/: every relative link and anchor resolves, and the reference has every parameter."""

import re
import unittest
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"^#+ +(.*?) *$", prose(page), re.M)
    counts = Counter(re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {f"{name}-{index}" if index else name for name, count in counts.items() for index in range(count)}


def links(page):
    """Each relative link, as its file and its anchor."""
    for address in map(urlsplit, re.findall(r"\]\(([^)\s]+)", prose(page))):
        if not address.scheme:
            yield (page.parent / unquote(address.path)).resolve() if address.path else page, address.fragment


class Manual(unittest.TestCase):
    def test_links_resolve(self):
        for page in [ROOT / "README.md", *DOCS.rglob("*.md")]:
            for target, anchor in links(page):
                with self.subTest(page=page.name, target=target.name, anchor=anchor):
                    self.assertTrue(target.exists())
                    # The packages carry docs/ alone.
                    self.assertTrue(target.is_relative_to(page.parent if page.parent == ROOT else DOCS))
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_lists_every_page(self):
        self.assertEqual(set(DOCS.glob("*.md")) - {target for target, _ in links(ROOT / "README.md")}, set())

    def test_the_reference_has_every_parameter_and_no_other(self):
        plugin = ROOT / "Source/Plugin"
        ids = re.search(r"enum class Id\b.*?\{(.*?)\}", (plugin / "ParameterTable.h").read_text(encoding="utf-8"), re.S)
        table = (plugin / "ParameterTable.cpp").read_text(encoding="utf-8")
        keys = dict(re.findall(r'Id::(\w+),\s*(?:\.key = )?"(\w+)"', table))
        self.assertCountEqual(keys, re.findall(r"\w+", ids[1]))

        section = prose(DOCS / "reference.md").split("\n## Parameters\n")[1].split("\n## ")[0]
        second_cells = "".join(re.findall(r"^\|[^|]*\|([^|]*)\|", section, re.M))
        self.assertCountEqual(re.findall(r"`(\w+)`", second_cells), keys.values())


if __name__ == "__main__":
    unittest.main()
