import ExactLP.Points
/-! # From a model's data to inequalities as people write them, for exported proofs -/
namespace ExactLP

def point (values : List Rat) : Point := fun j => values.getD j 0

theorem forall_numbered_nil {α k} {P : α → Nat → Prop} :
    (∀ a j, (a, j) ∈ ([] : List α).zipIdx k → P a j) ↔ True := by simp
theorem forall_numbered_cons {α k b} {rest : List α} {P : α → Nat → Prop} :
    (∀ a j, (a, j) ∈ (b :: rest).zipIdx k → P a j) ↔
      P b k ∧ ∀ a j, (a, j) ∈ rest.zipIdx (k + 1) → P a j := by
  simp only [List.zipIdx_cons, List.mem_cons]
  grind
theorem forall_nil {α} {P : α → Prop} : (∀ a ∈ ([] : List α), P a) ↔ True := by simp
theorem forall_none {P : Rat → Prop} : (∀ a ∈ (none : Option Rat), P a) ↔ True := by simp
theorem forall_some {P : Rat → Prop} {b} : (∀ a ∈ some b, P a) ↔ P b := by simp
theorem eq_as_range {v b : Rat} : v = b ↔ b ≤ v ∧ v ≤ b := by grind

/-- Unfold two definitions, and bring data and written inequalities to the same normal form. -/
macro "write_out" data:ident written:ident : tactic => `(tactic| (
  simp (maxSteps := 10000000) only [$data:ident, $written:ident, Model.Feasible, Model.objective,
    Implication.Premises, Relation.Holds, Range.Has, ↓forall_numbered_nil, ↓forall_numbered_cons,
    ↓forall_nil, ↓List.forall_mem_cons, ↓forall_none, ↓forall_some, linear_nil, linear_cons,
    quadratic_nil, quadratic_cons, Rat.sub_eq_add_neg, Rat.neg_mul, Rat.one_mul, Rat.zero_add,
    Rat.add_zero, Rat.add_assoc, Nat.reduceAdd, Bool.false_eq_true, false_implies, true_implies]
  <;> simp (maxSteps := 10000000) only [ge_iff_le, gt_iff_lt, eq_as_range, Rat.le_refl, and_assoc,
    and_true, true_and]))

end ExactLP
