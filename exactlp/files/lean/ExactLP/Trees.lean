import ExactLP.Steps
/-! # Whole trees: the root, row 0 and the objective step -/
namespace ExactLP
variable {x : Point} {m : Model}

/-- Steps number `columns` from 0 and `rows` from 1. -/
structure Tree where
  (rows columns : List Nat) (objectiveStep : Option Rat) (stepMultipliers : Form) (steps : Steps)

def Range.rounded (r : Range) : Range := ⟨r.lower.map (·.ceil), r.upper.map (·.floor)⟩

theorem Range.rounded_has {r : Range} {v} (h : r.Has v) (whole : Whole v) : r.rounded.Has v := by
  obtain ⟨k, rfl⟩ := whole
  have ⟨lower, upper⟩ := h
  constructor
  · cases found : r.lower <;> simp_all [rounded, Rat.intCast_le_intCast, Rat.ceil_le_iff]
  · cases found : r.upper <;> simp_all [rounded, Rat.intCast_le_intCast, Rat.le_floor_iff]

def Node.pushAll (n : Node) (facts : Facts) : List Nat → Option Node
  | [] => some n
  | i :: rest => (facts i).bind fun f => (n.push f).pushAll facts rest

theorem Node.pushAll_has {n root : Node} {facts rows} (h : n.pushAll facts rows = some root)
    (hx : n.Has x) (hf : facts.Hold x) : root.Has x := by
  induction rows generalizing n with
  | nil => cases h; exact hx
  | cons i rows ih =>
    have ⟨f, found, rest⟩ := Option.bind_eq_some_iff.1 h
    exact ih rest (push_has hx (hf i f found))

/-- No point within the `ranges`, and whole where it must be, meets the `facts` and row 0. -/
def Tree.refutes (t : Tree) (ranges : List (Nat × Range)) (isInteger : Nat → Bool) (facts : Facts)
    (row0 : Fact) : Bool :=
  let box := Box.imposeAll .empty <| ranges.map fun (j, r) =>
    (j, if isInteger j then r.rounded else r)
  (collect (t.columns.map (·, 1))).toList.all (fun (j, uses) => uses = 1 && (box.find j).isSome) &&
  ((Node.push ⟨box, .empty, 0⟩ row0).pushAll facts t.rows).any fun root =>
    closes ⟨isInteger, t.columns.toArray⟩ t.steps [root]

theorem Tree.refutes_sound {t : Tree} {ranges isInteger facts row0}
    (h : t.refutes ranges isInteger facts row0) (within : ∀ e ∈ ranges, e.2.Has (x e.1))
    (whole : ∀ j, isInteger j → Whole (x j)) (hf : facts.Hold x) (h0 : row0.Holds x) : False := by
  simp only [refutes, Bool.and_eq_true, Option.any_eq_true] at h
  have ⟨_, root, built, closed⟩ := h
  refine closes_sound closed whole root (.head _)
    (Node.pushAll_has built (Node.push_has ⟨?_, Table.all_empty⟩ h0) hf)
  refine Box.imposeAll_has Table.all_empty (List.forall_mem_map.2 fun e he => ?_)
  dsimp only
  split
  · exact Range.rounded_has (within e he) (whole _ ‹_›)
  · exact within e he

def Model.refutedBy (m : Model) (t : Tree) (row0 : Fact) : Bool :=
  let columns := m.columns.toArray
  t.refutes m.ranges (columns[·]?.any (·.integer)) (numbered m.facts) row0

theorem Model.column_holds {j : Nat} {c} (hx : m.Feasible x) (h : m.columns.toArray[j]? = some c) :
    c.range.Has (x j) ∧ (c.integer → Whole (x j)) :=
  hx.1 c j (List.mem_zipIdx_iff_getElem?.2 (by simpa using h))

theorem Model.refutedBy_sound {t row0} (h : m.refutedBy t row0) (hx : m.Feasible x)
    (h0 : row0.Holds x) : False := by
  simp only [refutedBy] at h
  refine Tree.refutes_sound h (ranges_have hx) (fun j hj => ?_) (facts_hold hx) h0
  have ⟨c, found, integer⟩ := (Option.any_eq_true _ _).1 hj
  exact (column_holds hx found).2 integer

def Model.infeasible (m : Model) (t : Tree) : Bool := m.refutedBy t ⟨[], none, none, false⟩

theorem Model.infeasible_sound {t} (h : m.infeasible t) : m.Infeasible :=
  fun _ hx => refutedBy_sound h hx (by simp [Fact.Holds])

/-- Rewrite `terms + offset` by equations, each with its weight. -/
def subtractEquations (facts : Facts) (terms : Table Rat) (offset : Rat) :
    Form → Option (Table Rat × Rat)
  | [] => some (terms, offset)
  | (i, w) :: rest => (facts i).bind fun f =>
    if w = 0 then subtractEquations facts terms offset rest
    else f.lower.bind fun side =>
      if f.upper = side then
        subtractEquations facts (terms.add (-w) f.terms) (offset + w * side) rest
      else none

theorem subtractEquations_eq {facts terms offset ws result}
    (h : subtractEquations facts terms offset ws = some result) (hf : facts.Hold x) :
    linear result.1.toList x + result.2 = linear terms.toList x + offset := by
  induction ws generalizing terms offset with
  | nil => cases h; rfl
  | cons e ws ih =>
    have ⟨f, found, h⟩ := Option.bind_eq_some_iff.1 h
    split at h
    · exact ih h
    simp only [Option.bind_eq_some_iff, Option.ite_none_right_eq_some] at h
    have ⟨side, lower, upper, rest⟩ := h
    have equal := Rat.le_antisymm ((hf _ f found).2 side upper).1 ((hf _ f found).1 side lower).1
    rw [ih rest, linear_add, equal]
    grind

/-- The part of a form that fixed columns give, if each other term is a multiple of `step`. -/
def fixedPart (columns : Array Column) (step : Rat) : Form → Option Rat
  | [] => some 0
  | (j, d) :: rest => (fixedPart columns step rest).bind fun part => columns[j]?.bind fun c =>
    if d = 0 then some part
    else if c.range.lower.isSome ∧ c.range.lower = c.range.upper then
      c.range.lower.map (d * · + part)
    else if c.integer ∧ (d / step).den = 1 then some part
    else none

theorem fixedPart_sound {step f part} (h : fixedPart m.columns.toArray step f = some part)
    (hx : m.Feasible x) (positive : 0 < step) : ∃ k, Whole k ∧ linear f x = part + step * k := by
  induction f generalizing part with
  | nil => cases h; exact ⟨0, ⟨0, rfl⟩, by simp [Rat.add_zero]⟩
  | cons e f ih =>
    obtain ⟨j, d⟩ := e
    simp only [fixedPart, Option.bind_eq_some_iff] at h
    obtain ⟨_, rest, c, found, h⟩ := h
    have ⟨k, whole, equal⟩ := ih rest
    have ⟨within, integer⟩ := Model.column_holds hx found
    rw [linear_cons, equal]
    clear ih rest found equal
    split at h
    · exact ⟨k, whole, by grind⟩
    split at h <;> rename_i fixed
    · obtain ⟨v, lower, rfl⟩ := Option.map_eq_some_iff.1 h
      have := Rat.le_antisymm (within.2 v (fixed.2 ▸ lower)) (within.1 v lower)
      exact ⟨k, whole, by grind⟩
    · obtain ⟨⟨hc, multiple⟩, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 h
      have nonzero := Rat.ne_of_gt positive
      exact ⟨_, ((whole_of_den multiple).mul (integer hc)).add whole, by grind⟩

theorem next_below {step k gap : Rat} (positive : 0 < step) (whole : Whole k) (h : step * k < gap) :
    step * k ≤ step * ((gap / step).ceil - 1) := by
  have : k < gap / step := (Rat.lt_div_iff positive).2 (by grind)
  have := whole.gap ⟨(gap / step).ceil, rfl⟩ (by have := Rat.le_ceil (x := gap / step); grind)
  exact Rat.mul_le_mul_of_nonneg_left (by grind) (Rat.le_of_lt positive)

/-- Row 0 says that a point is better than `value`. -/
def Model.row0 (m : Model) (t : Tree) (value : Rat) : Option Fact :=
  let cost := scaled m.sense m.cost
  let cutoff := m.sense * (value - m.constant)
  match t.objectiveStep with
  | none => some ⟨cost, none, cutoff, true⟩
  | some step =>
    (subtractEquations (numbered m.facts) (collect cost) 0 (scaled m.sense t.stepMultipliers)).bind
      fun rewritten => (fixedPart m.columns.toArray step rewritten.1.toList).bind fun part =>
        let offset := rewritten.2 + part
        if 0 < step then
          some ⟨cost, none, some (offset + step * (((cutoff - offset) / step).ceil - 1)), false⟩
        else none

theorem Model.row0_holds {t value f} (h : m.row0 t value = some f) (hx : m.Feasible x)
    (better : m.sense * linear m.cost x < m.sense * (value - m.constant)) : f.Holds x := by
  simp only [row0] at h
  split at h
  · cases h; simp [Fact.Holds, better, Rat.le_of_lt]
  simp only [Option.bind_eq_some_iff, Option.ite_none_right_eq_some] at h
  obtain ⟨rewritten, subtracted, part, fixed, positive, ⟨⟩⟩ := h
  have equal := subtractEquations_eq subtracted (facts_hold hx)
  have ⟨k, whole, steps⟩ := fixedPart_sound fixed hx positive
  rw [steps, linear_collect, linear_scaled] at equal
  clear subtracted fixed steps
  have := next_below (gap := m.sense * (value - m.constant) - (rewritten.2 + part)) positive whole
    (by grind)
  simp [Fact.Holds]
  grind

def Model.bound (m : Model) (value : Rat) (t : Tree) : Bool :=
  m.curvature.isEmpty && (m.row0 t value).any (m.refutedBy t)

theorem Model.bound_sound {value t} (h : m.bound value t) : m.Bound value := by
  simp only [bound, Bool.and_eq_true, Option.any_eq_true, List.isEmpty_iff] at h
  have ⟨isLinear, f, found, refuted⟩ := h
  refine fun x hx better => refutedBy_sound refuted hx (row0_holds found hx ?_)
  simp only [better_iff, objective, isLinear, quadratic_nil] at better
  clear h found refuted
  grind

end ExactLP
