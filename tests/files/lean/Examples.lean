/-! The specification has teeth. These proofs use the specification alone, and not the checker. -/
open ExactLP

/-- Maximise x subject to 2x ≤ 3 and x ≥ 0, with x whole or not. -/
def small (integer : Bool) : Model where
  maximise := true
  constant := 0
  cost := [(0, 1)]
  curvature := []
  columns := [⟨⟨some 0, none⟩, integer⟩]
  rows := [⟨[(0, 2)], ⟨none, some 3⟩⟩]

theorem feasible_iff {integer x} :
    (small integer).Feasible x ↔ 0 ≤ x 0 ∧ 2 * x 0 ≤ 3 ∧ (integer → Whole (x 0)) := by
  simp [Model.Feasible, small, Range.Has, linear]
  grind

theorem objective_eq {integer x} : (small integer).objective x = x 0 := by
  simp [Model.objective, small, linear, quadratic]
  grind

theorem at_the_top : (small false).Feasible fun _ => 3/2 := feasible_iff.2 (by simp; grind)

example : (small false).Optimal (3/2) := by
  refine ⟨⟨_, at_the_top, objective_eq⟩, fun x h (better : _ > _) => ?_⟩
  rw [objective_eq] at better
  have := (feasible_iff.1 h).2.1
  grind

/-- A value that can be beaten is not optimal. -/
example : ¬ (small false).Optimal 1 := fun h =>
  h.2 _ at_the_top (show _ > _ by rw [objective_eq]; grind)

/-- Nor is one that cannot be reached. -/
example : ¬ (small false).Optimal 2 := fun ⟨⟨x, h, value⟩, _⟩ => by
  have := (feasible_iff.1 h).2.1
  rw [objective_eq] at value
  grind

/-- Nor is the optimum of the relaxation, in the integer model. -/
example : ¬ (small true).Optimal (3/2) := fun ⟨⟨x, h, value⟩, _⟩ => by
  have ⟨k, whole⟩ := (feasible_iff.1 h).2.2 rfl
  rw [objective_eq, whole] at value
  exact absurd (value ▸ Rat.den_intCast k) (by decide +kernel)

example : ¬ (small false).Infeasible := fun h => h _ at_the_top

example : ¬ (small false).Unbounded := fun h => by
  have ⟨x, feasible, (better : _ > _)⟩ := h 2
  have := (feasible_iff.1 feasible).2.1
  rw [objective_eq] at better
  grind

/-- x ≥ 0 does not imply x > 0, and is no contradiction. -/
def weakToStrict : Implication := ⟨[false], [⟨[(0, 1)], .ge, 0⟩], [⟨[(0, 1)], .gt, 0⟩]⟩

theorem at_zero : weakToStrict.Premises fun _ => 0 := by
  simp [Implication.Premises, weakToStrict, Relation.Holds, linear, Rat.add_zero]

example : ¬ weakToStrict.Holds := fun h => by
  simpa [weakToStrict, Relation.Holds, linear, Rat.add_zero] using h _ at_zero

example : ¬ weakToStrict.Vacuous := fun h => h _ at_zero
