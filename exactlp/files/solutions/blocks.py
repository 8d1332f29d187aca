"""The files that list `name value` under headings: Gurobi, SCIP, QSopt_ex, SoPlex and lp_solve."""

from __future__ import annotations

import re

from exactlp.files.solutions.listing import Entry, Listing, Precision, cut_to, numbered_lines

# Gurobi's comments have a blank after the #.
_NAMED_WITH_HASH = re.compile(r"#\S+ -?[0-9][-+.0-9e]*")
_SOPLEX_RAYS = {"primal ray": "unbounded", "dual ray": "infeasible"}
_SOPLEX_FIELDS = {"primal solution": "value", "primal ray": "ray", "dual ray": "ray"}


def _pair(listing: Listing, line: str, number: int) -> Entry:
    fields = line.strip().rsplit(None, 1)
    if len(fields) != 2:
        raise listing.unexpected(line, number)
    return Entry(re.sub(r"\s=$", "", fields[0]).rstrip(), number, listing.number(fields[1], number))


def _set_price(entries: list[Entry], known: dict[str | None, Entry], pair: Entry) -> None:
    if pair.name not in known:
        entries.append(known.setdefault(pair.name, Entry(pair.name, pair.line)))
    known[pair.name].price = pair.value


def parse_gurobi(text: str) -> Listing:
    """The file has no status: Gurobi writes it whenever it has a point."""
    listing = Listing(source="Gurobi solution", status="optimal", has_point=True)
    listing.print_all_with(cut_to(17))
    listing.omits_zeros = "solution for model" not in text[:200].lower()
    for number, line in numbered_lines(text):
        if match := re.match(r"\s*#\s*objective value\s*=\s*(\S+)", line, re.IGNORECASE):
            listing.objective = listing.number(match[1], number)
        elif not line.lstrip().startswith("#") or _NAMED_WITH_HASH.fullmatch(line):
            listing.columns.append(_pair(listing, line, number))
    return listing


def parse_scip(text: str) -> Listing:
    """Also MIPLIB's variant. Without a status, a point is taken as optimal."""
    listing = Listing(source="SCIP or MIPLIB solution", omits_zeros=True)
    listing.print_all_with(cut_to(15, "1e-9"))
    is_stated = False
    for number, line in numbered_lines(text):
        label, _, rest = line.strip().lower().partition(":")
        if label in ("solution status", "=infeas="):
            listing.state(rest.strip() or "infeasible")
            is_stated = True
        elif label == "no solution available" and not is_stated:
            listing.wording, is_stated = "it says only that no solution is available", True
        elif label == "objective value" or label.startswith("=obj="):
            if listing.status in (None, "optimal"):
                value = re.split(r"[\s:=]+", line)[-1]
                listing.objective = listing.number(value, number)
                listing.has_point = True
        elif label != "no solution available" and (not label.startswith("#") or "(obj:" in line):
            pair = re.sub(r"\s\(obj:.*\)$", "", line).rstrip()
            if listing.status == "unbounded" and pair.lower().endswith("infinity"):
                listing.columns.append(Entry(pair.rsplit(None, 1)[0].strip(), number))
            else:
                listing.columns.append(_pair(listing, pair, number))
    if not is_stated:
        listing.status = "optimal"
    return listing


def parse_qsopt(text: str) -> Listing:
    listing = Listing(source="QSopt_ex solution", omits_zeros=True, constants=(1, 0))
    block, known = "", dict[str | None, Entry]()
    for number, line in numbered_lines(text):
        title = " ".join(line.upper().split())
        if title in ("VARS:", "REDUCED COST:", "PI:", "SLACK:"):
            block, known = title, {entry.name: entry for entry in listing.columns}
            listing.has_point |= title == "VARS:"
            listing.has_duals |= title == "PI:"
        elif not block and title.startswith("STATUS"):
            listing.state(line.strip()[6:].strip(" ="))
        elif not block:
            listing.objective = _pair(listing, line, number).value
        elif block == "VARS:":
            listing.columns.append(_pair(listing, line, number))
        elif block == "REDUCED COST:":
            _set_price(listing.columns, known, _pair(listing, line, number))
        elif block == "PI:":
            _set_price(listing.rows, {}, _pair(listing, line, number))
    return listing


def parse_soplex(text: str) -> Listing:
    listing = Listing(source="SoPlex solution", omits_zeros=True, constants=(1, 0))
    listing.wording = "it says only that no solution is available"
    block, known, is_ended = "", dict[str | None, Entry](), True
    entries = listing.columns
    for number, line in numbered_lines(text):
        title = line.strip().lower()
        if title.endswith("(name, value):"):
            block, is_ended = title.split(" (")[0], False
            # Each block adds one field to the entries that earlier blocks made.
            entries = listing.rows if block.startswith("dual") else listing.columns
            known = {entry.name: entry for entry in entries}
            listing.has_point |= block == "primal solution"
            listing.has_duals |= block == "dual solution"
            listing.wording = "it holds duals, but no point"
            if block in _SOPLEX_RAYS or (block == "primal solution" and listing.status is None):
                listing.state(_SOPLEX_RAYS.get(block, "optimal"))
        elif title.startswith(("all other ", "no primal", "no dual")):
            is_ended = True
        else:
            pair = _pair(listing, line, number)
            part = _SOPLEX_FIELDS.get(block, "price")
            entry = known.get(pair.name)
            if entry is None or getattr(entry, part) is not None:
                entries.append(entry := Entry(pair.name, number))
            setattr(entry, part, pair.value)
    if not is_ended:
        raise listing.cut_short("the line 'All other variables are zero'", text)
    if re.search(r"\s-?[0-9]\.[0-9]+e[+-][0-9]+$", text, re.MULTILINE):  # a run in floats
        listing.print_all_with(cut_to(9))
    elif match := re.search(r"\s-?[0-9]+\.([0-9]+)$", text, re.MULTILINE):
        listing.print_all_with(Precision(floor=listing.number(f"5e-{len(match[1]) + 1}", None)))
    return listing


def parse_lp_solve(text: str) -> Listing:
    """The program's standard output. It reads the constant of an MPS file with the other sign."""
    listing = Listing(source="lp_solve report", constants=(1, -1))
    listing.print_all_with(cut_to(6, "1e-11"))
    listing.price_precision = cut_to(7, "1e-11")
    listing.objective_precision = cut_to(12, "5e-9")
    block, prices = "", list[Entry]()
    for number, line in numbered_lines(text):
        title, _, rest = line.strip().lower().partition(":")
        if title.startswith("this problem is "):
            listing.state(title.removeprefix("this problem is "))
        elif title == "value of objective function":
            listing.objective = listing.number(rest.strip(), number)
            listing.state(
                "suboptimal" if "sub-optimal" in text or "Suboptimal" in text else "optimal"
            )
        elif title.startswith(("actual values of", "objective function limits", "dual value")):
            block = title.split()[-1] if title.startswith("actual") else title.split()[0]
            listing.has_point |= block == "variables"
            listing.omits_zeros |= "nonzero" in title
        elif block in ("variables", "constraints"):
            entries = listing.columns if block == "variables" else listing.rows
            entries.append(_pair(listing, line, number))
        elif block == "dual":
            prices.append(_pair(listing, line.rsplit(None, 2)[0], number))
    entries = listing.rows + listing.columns
    if [entry.name for entry in prices] == [entry.name for entry in entries] != []:
        listing.has_duals = True
        for entry, pair in zip(entries, prices, strict=True):
            entry.price = pair.value
    elif prices:
        listing.notes.append("The duals do not line up with the values, and are not judged.")
    return listing
