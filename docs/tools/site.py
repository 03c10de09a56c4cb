"""Build the manual as a searchable site in build/site. It fails on any link or anchor that leads nowhere."""

import json
import logging
import re
import shutil
from pathlib import Path

from latex2mathml.converter import convert
from mkdocs.commands.build import build
from mkdocs.config import load_config

from docs.tools.reference import glossary, reference

ROOT = Path(__file__).parents[2]
STAGE, SITE = ROOT / "build/manual", ROOT / "build/site"
SECTIONS = {
    "Start": ["tutorial", "tutorial-hand-over", "dashboard", "notebooks", "from-wecopttool", "glossary"],
    "Topics": [
        "real-seas",
        "wave-to-wire",
        "machines",
        "studies",
        "plant",
        "as-built",
        "loads",
        "hand-over",
        "tank",
        "real-time",
        "flaps-and-arrays",
        "files",
        "lessons",
    ],
    "Reference": ["case-file", "interfaces", "api", "theory", "validation", "verification", "performance"],
    "Running and changing it": ["deployment", "architecture", "contributing"],
}


def typeset(markdown):
    """GitHub draws these formulas itself. The site gets MathML, so that it needs no script and no network."""
    markdown = re.sub(r"```math\n(.*?)```", lambda tex: convert(tex[1], display="block"), markdown, flags=re.S)
    return re.sub(r"\$`(.*?)`\$", lambda tex: convert(tex[1]), markdown)


def main():
    (ROOT / "docs/api.md").write_text(reference())
    (ROOT / "docs/glossary.md").write_text(glossary())
    shutil.rmtree(STAGE, ignore_errors=True)
    for folder in ("docs", "examples"):
        shutil.copytree(ROOT / folder, STAGE / folder, ignore=shutil.ignore_patterns("tools", "__pycache__"))
    for name in ("README.md", "CHANGELOG.md", "CITATION.cff"):
        shutil.copy(ROOT / name, STAGE)
    for page in STAGE.rglob("*.md"):
        page.write_text(typeset(page.read_text()))
    checks = dict.fromkeys(["omitted_files", "anchors", "unrecognized_links"], "warn")
    settings = {
        "site_name": "wecscope",
        "nav": [{title: [f"docs/{page}.md" for page in pages]} for title, pages in SECTIONS.items()],
        "not_in_nav": "/README.md\n/CHANGELOG.md",
        "theme": {"name": "mkdocs", "highlightjs": False},
        "validation": checks,
    }
    (ROOT / "build/mkdocs.yml").write_text(json.dumps(settings))
    logging.basicConfig(format="%(message)s")
    build(load_config(str(ROOT / "build/mkdocs.yml"), docs_dir=str(STAGE), site_dir=str(SITE), strict=True))
    print(f"To read it, run: python -m http.server --bind 127.0.0.1 --directory {SITE.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
