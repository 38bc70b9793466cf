"""Markdown tables for the reports."""


def table(title, header, rows):
    def line(cells):
        return "| " + " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |"

    return "\n".join([f"## {title}", "", line(header), line(["---"] * len(header)), *map(line, rows), "", ""])
