/-! # The specification: what the claims mean. Variables are numbered from 0. -/
namespace ExactLP

abbrev Point := Nat → Rat
def Whole (v : Rat) : Prop := ∃ k : Int, v = k

/-- A linear form. The pair `(j, a)` is the term a·xⱼ. -/
abbrev Form := List (Nat × Rat)
def linear (f : Form) (x : Point) : Rat := (f.map fun (j, a) => a * x j).sum

/-- A quadratic form. The triple `(i, j, q)` is the term q·xᵢ·xⱼ. -/
abbrev Quadratic := List (Nat × Nat × Rat)
def quadratic (f : Quadratic) (x : Point) : Rat := (f.map fun (i, j, q) => q * x i * x j).sum

/-- A closed interval. An end that is `none` is infinite. -/
structure Range where (lower upper : Option Rat)
def Range.Has (r : Range) (v : Rat) : Prop := (∀ l ∈ r.lower, l ≤ v) ∧ (∀ u ∈ r.upper, v ≤ u)

structure Column where (range : Range) (integer : Bool)
structure Row where (terms : Form) (range : Range)
structure Model where
  (maximise : Bool) (constant : Rat) (cost : Form) (curvature : Quadratic)
  (columns : List Column) (rows : List Row)

def Model.Feasible (m : Model) (x : Point) : Prop :=
  (∀ c j, (c, j) ∈ m.columns.zipIdx → c.range.Has (x j) ∧ (c.integer → Whole (x j))) ∧
  (∀ r ∈ m.rows, r.range.Has (linear r.terms x))
def Model.objective (m : Model) (x : Point) : Rat :=
  m.constant + linear m.cost x + quadratic m.curvature x
def Model.Better (m : Model) (a b : Rat) : Prop := if m.maximise then a > b else a < b

def Model.Attains (m : Model) (v : Rat) : Prop := ∃ x, m.Feasible x ∧ m.objective x = v
def Model.Bound (m : Model) (v : Rat) : Prop := ∀ x, m.Feasible x → ¬ m.Better (m.objective x) v
def Model.Optimal (m : Model) (v : Rat) : Prop := m.Attains v ∧ m.Bound v
def Model.Infeasible (m : Model) : Prop := ∀ x, ¬ m.Feasible x
def Model.Unbounded (m : Model) : Prop := ∀ v, ∃ x, m.Feasible x ∧ m.Better (m.objective x) v

inductive Sign | lt | le | eq | ge | gt
structure Relation where (terms : Form) (sign : Sign) (bound : Rat)
def Relation.Holds (r : Relation) (x : Point) : Prop :=
  match r.sign with
  | .lt => linear r.terms x < r.bound
  | .le => linear r.terms x ≤ r.bound
  | .eq => linear r.terms x = r.bound
  | .ge => linear r.terms x ≥ r.bound
  | .gt => linear r.terms x > r.bound

/-- `integer` says of each variable whether it must be whole. -/
structure Implication where (integer : List Bool) (premises goals : List Relation)
def Implication.Premises (c : Implication) (x : Point) : Prop :=
  (∀ b j, (b, j) ∈ c.integer.zipIdx → b = true → Whole (x j)) ∧ (∀ r ∈ c.premises, r.Holds x)
def Implication.Holds (c : Implication) : Prop := ∀ x, c.Premises x → ∀ g ∈ c.goals, g.Holds x
def Implication.Vacuous (c : Implication) : Prop := ∀ x, ¬ c.Premises x

end ExactLP
