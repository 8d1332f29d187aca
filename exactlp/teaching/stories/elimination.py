"""The steps of an elimination: forward to a contradiction or a bound, and back to a point."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from exactlp.report.numbers import Numeral, ratio
from exactlp.teaching import algebra
from exactlp.teaching.by_hand.elimination import Inequality, Interval, Stage, bounding, interval
from exactlp.teaching.constraints import over
from exactlp.teaching.document import (
    Block,
    Figure,
    Math,
    Name,
    Section,
    Step,
    Steps,
    Text,
    claim,
    formula,
    note,
    paragraph,
    series,
    table,
    text,
)
from exactlp.teaching.pictures.projections import as_constraint, blank, picture
from exactlp.teaching.pictures.scene import Scene, colour_of, in_sequence
from exactlp.teaching.stories import phrases
from exactlp.teaching.stories.worked import Worked

_MOST_NAMED = 12


class _Shown(NamedTuple):
    """`dimension` is the number of variables, for a step that has no scene."""

    title: Text
    blocks: list[Block]
    scene: Scene | None
    dimension: int


def section(found: Worked, title: str = "How Fourier–Motzkin elimination finds it") -> Section:
    shown = [_start(found), *(_forward(found, stage) for stage in found.work.stages)]
    shown += [_contradiction(found)] if found.values is None else _backward(found)
    steps = [Step(text("Step {}. {}", k, s.title), s.blocks) for k, s in enumerate(shown, 1)]
    said = paragraph(
        "To eliminate a variable, add each inequality that bounds it from below to each that "
        "bounds it from above, with weights that cancel it. The new system is the projection of "
        "the old, so it has a solution exactly if the old one has."
    )
    checked = note("The checker has tested each derived line against its multipliers.")
    result = Section(title, [said, checked, Steps(steps)])
    if any(step.scene for step in shown):
        scenes = [(step.scene or blank(step.dimension), k, k) for k, step in enumerate(shown)]
        whole = in_sequence("The systems of the elimination, and their projections", scenes)
        caption = text("The system at each step.")
        caption += text(" Its projection is in black.") * ("shadow" in whole.features)
        result.figures.append(Figure("path", whole, caption))
    return result


def _number(each: Inequality) -> str:
    return f"({each.number})"


def _numbers(system: Iterable[Inequality]) -> Text:
    return series(map(_number, system), _MOST_NAMED)


def _combination(weights: Iterable[tuple[Fraction, int]]) -> Math:
    return algebra.signed_sum(
        (ratio(weight), formula("({})" if abs(weight) == 1 else "× ({})", Numeral(str(number))))
        for weight, number in weights
    )


def _system(found: Worked, lines: Iterable[tuple[Text, Inequality]]) -> Block:
    rows = [
        algebra.Row(label, e.terms, e.relation, e.bound, ratio, colour_of(as_constraint(e)))
        for label, e in lines
    ]
    return algebra.system(over(found.variables), rows)


def _plain(found: Worked, system: Iterable[Inequality]) -> Block:
    return _system(found, (((_number(each),), each) for each in system))


def _left(found: Worked, stage: Stage | None) -> list[str]:
    """The variables at the start of a stage, or at the end of the last."""
    stages = found.work.stages
    gone = {s.variable for s in (stages if stage is None else stages[: stages.index(stage)])}
    return [name for name in found.variables if name not in gone]


def _start(found: Worked) -> _Shown:
    given, blocks = found.work.given, list[Block]()
    if given:
        said = text("Number the constraints, and write each with its greater side on the left.")
        if found.objective is not None:
            said += text(" The last defines {}, which will be kept.", Name(found.objective))
        lines = ((text("{} {}", _number(e), found.names[e.number - 1]), e) for e in given)
        blocks = [paragraph("{}", said), _system(found, lines)]
    return _Shown(text("The system"), blocks or [paragraph("It is empty.")], *_whole(found, False))


def _forward(found: Worked, stage: Stage) -> _Shown:
    name, (lower, upper) = Name(stage.variable), bounding(stage.before, stage.variable)
    involved = [each for each in stage.before if stage.variable in each.terms]
    if not involved:
        said = text("No line has {}.", name)
    elif stage.equation is not None:
        said = text("The equation {} fixes {}.", _number(stage.equation), name)
        said += text(" Use it to cancel {} in the others.", name) * bool(stage.made)
    elif stage.made:
        said = text(
            "{} is bounded below by {}, and above by {}.", name, *map(_numbers, (lower, upper))
        )
        said += text(" Add each pair so that it cancels.")
    else:
        way = "large" if lower else "small"
        said = text("Any {} that is {} enough meets {}.", name, way, _numbers(involved))
    blocks = [*([_plain(found, involved)] if involved else []), paragraph("{}", said)]
    if stage.made:
        sums = (_combination((w, source.number) for w, source in e.sources) for e in stage.made)
        labels = (text("{} = {}", _number(e), s) for e, s in zip(stage.made, sums, strict=True))
        blocks.append(_system(found, zip(labels, stage.made, strict=True)))
    if any(source.sources for each in stage.made for _, source in each.sources):
        rows = [(_number(each), _multipliers(each)) for each in stage.made]
        blocks.append(table(["line", "as a sum of the given lines"], rows))
    blocks.append(paragraph("{}", _remaining(stage)))
    return _Shown(text("Eliminate {}", name), blocks, *_projection(found, stage, False))


def _multipliers(each: Inequality, divisor: Fraction | int = 1) -> Math:
    return _combination((w / divisor, number) for number, w in sorted(each.multipliers.items()))


def _remaining(stage: Stage) -> Text:
    said: Text = ()
    if true := [each for each, stronger in stage.dropped.items() if stronger is None]:
        said += text("{} {} always true. ", _numbers(true), "is" if len(true) == 1 else "are")
    for stronger in dict.fromkeys(filter(None, stage.dropped.values())):
        weaker = (each for each, other in stage.dropped.items() if other is stronger)
        said += text("{} implies {}. ", _number(stronger), _numbers(weaker))
    return said + text("That leaves {}.", _numbers(stage.after) or "nothing")


def _projection(found: Worked, stage: Stage, is_chosen: bool) -> tuple[Scene | None, int]:
    """The system with its shadow, or where both cannot be drawn, the shadow alone."""
    names, work, is_empty = _left(found, stage), found.work, found.values is None
    if len(names) in ((3, 4) if is_empty else (4,)) and not is_chosen:
        names.remove(stage.variable)
        scene = picture(stage.after, names, found.values, work.conflict_in(stage.after))
        return scene, len(names)
    if len(names) > 3 and stage is work.stages[0]:
        return _whole(found, is_chosen)
    shadow = stage.variable, work.conflict_in(stage.after) if is_empty else stage.after
    conflict = work.conflict_in(stage.before)
    return picture(stage.before, names, found.values, conflict, shadow, is_chosen), len(names)


def _whole(found: Worked, is_chosen: bool) -> tuple[Scene | None, int]:
    """The given system, without the objective."""
    given, names = found.work.given, [name for name in found.variables if name != found.objective]
    system = [each for each in given if found.objective not in each.terms]
    conflict = found.work.conflict_in(given)
    return picture(system, names, found.values, conflict, is_chosen=is_chosen), len(names)


def _contradiction(found: Worked) -> _Shown:
    false, stages = found.work.contradiction, found.work.stages
    assert false is not None
    said = text(
        f"{{}} says $0 {false.relation} {{}}$, which is false.", _number(false), ratio(false.bound)
    )
    divided: Text = ()
    if false.bound not in (0, 1):
        divided = text(f"Divided by {{}}, the sum is $0 {false.relation} 1$. ", ratio(false.bound))
    rows = [
        (text("({}) {}", number, found.names[number - 1]), ratio(weight))
        for number, weight in sorted(false.multipliers.items())
    ]
    theorem = "Farkas' lemma" if false.bound else "Motzkin's form of Farkas' lemma"
    blocks: list[Block] = [
        paragraph("{} It is the sum of these multiples of the given lines:", said),
        table(["line", "multiplier"], rows),
        claim("{}So there is no solution. These are the multipliers of {}.", divided, theorem),
    ]
    last = _projection(found, stages[-1], False) if stages else (None, 0)
    return _Shown(text("A contradiction"), blocks, *last)


def _range(name: str, ends: Interval) -> Text:
    low, high = ends
    if low and high and low.value == high.value:
        return text("${} = {}$", Name(name), ratio(low.value))
    if not (low or high):
        return text("{} free", Name(name))
    if low and not high:
        return text(f"${{}} {'>' if low.is_strict else '≥'} {{}}$", Name(name), ratio(low.value))
    assert high is not None
    above = formula(f"{{}} {'<' if high.is_strict else '≤'} {{}}", Name(name), ratio(high.value))
    if low is None:
        return (above,)
    return text(f"${{}} {'<' if low.is_strict else '≤'} {{}}$", ratio(low.value), above)


def _backward(found: Worked) -> Iterator[_Shown]:
    assert found.values is not None
    known: dict[str, Fraction] = {}
    if found.objective is not None:
        yield _objective(found, found.objective)
        known[found.objective] = found.values[found.objective]
    for stage in reversed(found.work.stages):
        name, value = Name(stage.variable), found.values[stage.variable]
        involved = [each for each in stage.before if stage.variable in each.terms]
        ends = interval(involved, stage.variable, known)
        start = text("With {}, that", algebra.assignments(known, ratio)) if known else "That"
        said = text("{} leaves {}.", start, _range(name.text, ends))
        if not involved:
            said = text("No line limits {}.", name)
        if not (ends.low and ends.high and ends.low.value == ends.high.value):
            said += text(" Take ${} = {}$.", name, ratio(value))
        back = paragraph("Go back to what limits {}:", name)
        blocks = [*([back, _plain(found, involved)] if involved else []), paragraph("{}", said)]
        known[stage.variable] = value
        yield _Shown(text("Find {}", name), blocks, *_projection(found, stage, True))
    yield _ending(found)


def _objective(found: Worked, name: str) -> _Shown:
    assert found.values is not None
    last, extreme = found.work.last, "minimum" if found.is_minimised else "maximum"
    blocks = [_plain(found, last)] if last else []
    taken = _range(name, interval(last, name, {}))
    said = text("Only {} is left, and the values that it can take are {}.", Name(name), taken)
    if not last:
        said = text("Only {} is left, and it can take any value.", Name(name))
    value = ratio(found.values[name])
    if found.best is None:
        ending = "{} So it has no {}: the model is unbounded. To find a point, take ${} = {}$."
        blocks.append(paragraph(ending, said, extreme, Name(name), value))
    else:
        source = found.best.source
        size = abs(source.terms[name])
        bound = text("{}", _number(source)) + text(" divided by {}", ratio(size)) * (size != 1)
        ending = "{} So its {} is {}. That bound is {}, which is the sum {}."
        blocks += [
            paragraph(ending, said, extreme, value, bound, _multipliers(source, size)),
            paragraph("Up to their signs, those multipliers are an optimal solution of the dual."),
        ]
    scene = picture(last, [name], found.values, is_chosen=True)
    return _Shown(text("Read off {}", Name(name)), blocks, scene, 1)


def _ending(found: Worked) -> _Shown:
    assert found.values is not None
    names = [name for name in found.variables if name != found.objective]
    point = algebra.assignments({name: found.values[name] for name in names}, ratio)
    said = text("The point {} meets every line.", point) if names else text("No line is false.")
    if found.ray is not None and found.objective is not None:
        said += text(
            " Going back in the same way from ${} = {}$, with 0 on every right side, gives a "
            "ray with the direction {}.",
            Name(found.objective),
            ratio(found.ray[found.objective]),
            algebra.assignments({name: found.ray[name] for name in names}, ratio),
        )
    return _Shown(text("The answer"), [claim("{} {}", said, phrases.CHECKED)], *_whole(found, True))
