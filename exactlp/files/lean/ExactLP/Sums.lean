import ExactLP.Table
/-! # Weighted sums of rows

Every proof that there is no point of some kind ends here. Rows add up to one inequality, and no
point within the columns' bounds meets it.
-/
namespace ExactLP
variable {x : Point}

/-- A row that is known to hold. If it is `strict`, neither side is attained. -/
structure Fact where (terms : Form) (lower upper : Option Rat) (strict : Bool)

def Fact.Holds (f : Fact) (x : Point) : Prop :=
  (∀ l ∈ f.lower, l ≤ linear f.terms x ∧ (f.strict → l < linear f.terms x)) ∧
  (∀ u ∈ f.upper, linear f.terms x ≤ u ∧ (f.strict → linear f.terms x < u))

/-- Facts by number. -/
abbrev Facts := Nat → Option Fact
def Facts.Hold (facts : Facts) (x : Point) : Prop := ∀ i f, facts i = some f → f.Holds x

/-- The inequality `terms ≥ side`, or `terms > side` if it is strict. -/
structure Total where (terms : Table Rat := .empty) (side : Rat := 0) (strict : Bool := false)

def Total.Holds (s : Total) (x : Point) : Prop :=
  s.side ≤ linear s.terms.toList x ∧ (s.strict → s.side < linear s.terms.toList x)

theorem Total.zero_holds : Total.Holds {} x := by simp [Holds, Table.toList]

/-- A positive weight takes the lower side, and a negative one the upper side. -/
def Total.add (s : Total) (y : Rat) (f : Fact) : Option Total :=
  if y = 0 then some s else
  match if 0 < y then f.lower else f.upper with
  | none => none
  | some side => some ⟨s.terms.add y f.terms, plus s.side (times y side), s.strict || f.strict⟩

theorem Total.add_holds {s t : Total} {y f} (h : s.add y f = some t) (hs : s.Holds x)
    (hf : f.Holds x) : t.Holds x := by
  unfold add at h
  split at h
  · grind
  split at h <;> cases h
  rename_i side chosen
  have term : y * side ≤ y * linear f.terms x ∧ (f.strict → y * side < y * linear f.terms x) := by
    split at chosen
    · have ⟨weak, strict⟩ := hf.1 side chosen
      exact ⟨Rat.mul_le_mul_of_nonneg_left weak (by grind),
        fun h => Rat.mul_lt_mul_of_pos_left (strict h) ‹_›⟩
    · have ⟨weak, strict⟩ := hf.2 side chosen
      have positive : 0 < -y := by grind
      have := Rat.mul_le_mul_of_nonneg_left weak (Rat.le_of_lt positive)
      have := fun h => Rat.mul_lt_mul_of_pos_left (strict h) positive
      grind
  simp only [Holds, linear_add, plus_eq, times_eq] at hs ⊢
  grind

/-- Add facts by number, each with its weight. -/
def Total.addAll (s : Total) (facts : Facts) : Form → Option Total
  | [] => some s
  | (i, y) :: rest => (facts i).bind fun f => (s.add y f).bind fun t => t.addAll facts rest

theorem Total.addAll_holds {s t : Total} {facts ys} (h : s.addAll facts ys = some t)
    (hs : s.Holds x) (hf : facts.Hold x) : t.Holds x := by
  induction ys generalizing s with
  | nil => cases h; exact hs
  | cons e ys ih =>
    simp only [addAll, Option.bind_eq_some_iff] at h
    have ⟨f, found, _, added, rest⟩ := h
    exact ih rest (add_holds added hs (hf _ f found))

/-- The columns' bounds. A column that is missing has none. -/
abbrev Box := Table Range
def Box.Has (box : Box) (x : Point) : Prop := box.All fun j r => r.Has (x j)

def tighter (choose : Rat → Rat → Rat) : Option Rat → Option Rat → Option Rat
  | some a, some b => some (choose a b)
  | none, b => b
  | a, none => a

def Range.meet (r s : Range) : Range := ⟨tighter max r.lower s.lower, tighter min r.upper s.upper⟩

def Box.impose (box : Box) (j : Nat) (r : Range) : Box := box.merge Range.meet j r

theorem Box.impose_has {box : Box} {j r} (h : box.Has x) (hr : r.Has (x j)) :
    (box.impose j r).Has x := by
  refine Table.All.merge h hr fun s hs => ⟨?_, ?_⟩
  · have := hs.1; have := hr.1
    simp only [Range.meet]; unfold tighter; split <;> simp_all <;> grind
  · have := hs.2; have := hr.2
    simp only [Range.meet]; unfold tighter; split <;> simp_all <;> grind

def Box.imposeAll (box : Box) : List (Nat × Range) → Box
  | [] => box
  | (j, r) :: rest => imposeAll (box.impose j r) rest

theorem Box.imposeAll_has {box : Box} {ranges} (h : box.Has x)
    (hr : ∀ e ∈ ranges, e.2.Has (x e.1)) : (box.imposeAll ranges).Has x := by
  induction ranges generalizing box with
  | nil => exact h
  | cons e ranges ih => exact ih (impose_has h (hr e (by simp))) fun e he => hr e (by simp [he])

/-- The greatest value of a·xⱼ in the box, if there is one. -/
def Box.greatest (box : Box) (j : Nat) (a : Rat) : Option Rat :=
  if a = 0 then some 0
  else (box.find j).bind fun r => (if 0 < a then r.upper else r.lower).map (times a)

theorem Box.le_greatest {box : Box} {j a m} (hx : box.Has x) (h : box.greatest j a = some m) :
    a * x j ≤ m := by
  unfold greatest at h
  split at h
  · cases h; simp [*]
  simp only [Option.bind_eq_some_iff, Option.map_eq_some_iff, times_eq] at h
  obtain ⟨r, found, side, chosen, rfl⟩ := h
  have within := hx j r (Table.mem_of_find found)
  split at chosen
  · exact Rat.mul_le_mul_of_nonneg_left (within.2 side chosen) (by grind)
  · have := Rat.mul_le_mul_of_nonneg_left (c := -a) (within.1 side chosen) (by grind)
    grind

/-- The sum of the terms' greatest values, and the number of terms that have none. -/
def Box.most (box : Box) (f : Form) : Rat × Nat :=
  f.foldr (init := (0, 0)) fun (j, a) (total, infinite) =>
    match box.greatest j a with
    | some m => (plus m total, infinite)
    | none => (total, infinite + 1)

theorem Box.most_cons {box : Box} {j a f} : box.most ((j, a) :: f) =
    ((box.greatest j a).getD 0 + (box.most f).1,
      (box.most f).2 + if (box.greatest j a).isSome then 0 else 1) := by
  simp only [most, List.foldr_cons]
  split <;> simp [*, Rat.zero_add]

theorem Box.le_most {box : Box} {f} (hx : box.Has x) (h : (box.most f).2 = 0) :
    linear f x ≤ (box.most f).1 := by
  induction f with
  | nil => simp [most]
  | cons e f ih =>
    obtain ⟨j, a⟩ := e
    simp only [most_cons, linear_cons] at h ⊢
    cases found : box.greatest j a with
    | none => simp [found] at h
    | some m => have := le_greatest hx found; grind

/-- No point of the box meets the inequality. -/
def Total.absurd (s : Total) (box : Box) : Bool :=
  let most := box.most s.terms.toList
  most.2 = 0 && (most.1 < s.side || (s.strict && most.1 = s.side))

theorem Total.absurd_sound {s : Total} {box} (h : s.absurd box) (hs : s.Holds x)
    (hx : box.Has x) : False := by
  have := Box.le_most (f := s.terms.toList) hx
  simp only [absurd, Holds] at h hs
  grind

/-- The facts, with these weights, contradict the box. -/
def refutes (box : Box) (facts : Facts) (ys : Form) (start : Total := {}) : Bool :=
  (start.addAll facts ys).any (·.absurd box)

theorem refutes_sound {box facts ys start} (h : refutes box facts ys start) (hx : box.Has x)
    (hf : facts.Hold x) (hs : start.Holds x := by exact Total.zero_holds) : False := by
  have ⟨_, added, absurd⟩ := (Option.any_eq_true _ _).1 h
  exact Total.absurd_sound absurd (Total.addAll_holds added hs hf) hx

end ExactLP
