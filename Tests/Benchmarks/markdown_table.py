"""Prints figures as a Markdown table."""


def print_table(corner, headings, rows):
    """`rows` maps each row's name to its cells."""
    head = [[corner, *headings], ["---", *["---:"] * len(headings)]]
    for cells in head + [[name, *row] for name, row in rows.items()]:
        print("| " + " | ".join(cells) + " |", flush=True)
