import ExactLP.Points
/-! # Relations: their denials, their rounding, and points that meet them -/
namespace ExactLP
variable {x : Point} {c : Implication}

instance (r : Relation) (x : Point) : Decidable (r.Holds x) := by
  unfold Relation.Holds; split <;> infer_instance

def Implication.meets (c : Implication) (v : Vector) : Bool :=
  let t := collect v.entries
  let x := fun j => entry t j / v.denominator
  v.fits c.integer.length && c.integer.zipIdx.all (fun (b, j) => !b || (x j).den = 1) &&
  c.premises.all (·.Holds x)

theorem Implication.meets_sound {v} (h : c.meets v) : c.Premises v.point := by
  simp only [meets, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
  exact ⟨fun b j hj hb => whole_of_den (by simpa [hb, Vector.point] using h.1.2 _ hj), h.2⟩

def Implication.fails (c : Implication) (v : Vector) : Bool :=
  let t := collect v.entries
  c.meets v && c.goals.any (¬ ·.Holds fun j => entry t j / v.denominator)

theorem Implication.fails_sound {v} (h : c.fails v) : ¬ c.Holds := by
  simp only [fails, Bool.and_eq_true, List.any_eq_true, decide_eq_true_eq] at h
  have ⟨met, goal, hg, missed⟩ := h
  exact fun holds => missed (holds _ (meets_sound met) goal hg)

/-- The ways in which a relation can be false. -/
def Relation.denials (r : Relation) : List Relation :=
  let signs : List Sign := match r.sign with
    | .lt => [.ge] | .le => [.gt] | .eq => [.lt, .gt] | .ge => [.lt] | .gt => [.le]
  signs.map fun sign => { r with sign }

theorem Relation.denied {r : Relation} (h : ¬ r.Holds x) : ∃ d ∈ r.denials, d.Holds x := by
  obtain ⟨terms, sign, bound⟩ := r
  cases sign <;> simp [denials, Holds] at h ⊢ <;> grind

def Relation.fact (r : Relation) : Fact :=
  match r.sign with
  | .lt => ⟨r.terms, none, r.bound, true⟩
  | .le => ⟨r.terms, none, r.bound, false⟩
  | .eq => ⟨r.terms, r.bound, r.bound, false⟩
  | .ge => ⟨r.terms, r.bound, none, false⟩
  | .gt => ⟨r.terms, r.bound, none, true⟩

theorem Relation.fact_holds {r : Relation} (h : r.Holds x) : r.fact.Holds x := by
  obtain ⟨terms, sign, bound⟩ := r
  cases sign <;> simp_all [fact, Holds, Fact.Holds, Rat.le_of_lt]

/-- What multiplies both sides to put the greater one on the left. -/
def Fact.direction (f : Fact) : Rat := if f.lower.isSome then 1 else -1

/-- The greatest number of which every coefficient is a whole multiple. -/
def commonStep (f : Form) : Rat :=
  mkRat (f.foldl (·.gcd ·.2.num.natAbs) 0 : Nat) (f.foldl (·.lcm ·.2.den) 1)

/-- An inequality in integers alone is a weak one, at the next value that its sum can take. -/
def Fact.rounded (f : Fact) (isInteger : Nat → Bool) : Fact :=
  let g := commonStep f.terms
  if (f.lower = none ∨ f.upper = none) ∧ 0 < g ∧ ∀ e ∈ f.terms, isInteger e.1 ∧ (e.2 / g).den = 1
  then
    ⟨f.terms, f.lower.map fun l => g * (if f.strict then (l / g).floor + 1 else (l / g).ceil : Int),
      f.upper.map fun u => g * (if f.strict then (u / g).ceil - 1 else (u / g).floor : Int), false⟩
  else f

theorem Fact.rounded_holds {f : Fact} {isInteger} (h : f.Holds x)
    (whole : ∀ j, isInteger j = true → Whole (x j)) : (f.rounded isInteger).Holds x := by
  simp only [rounded]
  generalize commonStep f.terms = g
  split
  case isFalse => exact h
  obtain ⟨-, positive, multiples⟩ := ‹_ ∧ _›
  have ⟨k, hk⟩ : Whole (linear (scaled g⁻¹ f.terms) x) :=
    linear_whole <| List.forall_mem_map.2 fun e he => by
      have := (whole_of_den (multiples e he).2).mul (whole _ (multiples e he).1)
      simpa [Rat.div_def, Rat.mul_comm] using this
  have equal : linear f.terms x = k * g := by
    rw [← hk, linear_scaled, Rat.mul_comm g⁻¹, ← Rat.div_def,
      Rat.div_mul_cancel (Rat.ne_of_gt positive)]
  have scale {a b : Int} (h : a ≤ b) : g * a ≤ g * b :=
    Rat.mul_le_mul_of_nonneg_left (Rat.intCast_le_intCast.2 h) (Rat.le_of_lt positive)
  simp only [Holds, equal] at h ⊢
  constructor <;> intro _ found <;> obtain ⟨b, hb, rfl⟩ := Option.map_eq_some_iff.1 found <;>
    refine ⟨Rat.mul_comm g k ▸ scale ?_, nofun⟩ <;> split
  · exact Rat.floor_lt_iff.2 ((Rat.div_lt_iff positive).2 ((h.1 b hb).2 ‹_›))
  · exact Rat.ceil_le_iff.2 <| Rat.not_lt.1 fun c =>
      Rat.not_lt.2 (h.1 b hb).1 ((Rat.lt_div_iff positive).1 c)
  · exact Int.le_sub_one_of_lt (Rat.lt_ceil_iff.2 ((Rat.lt_div_iff positive).2 ((h.2 b hb).2 ‹_›)))
  · exact Rat.le_floor_iff.2 <| Rat.not_lt.1 fun c =>
      Rat.not_lt.2 (h.2 b hb).1 ((Rat.div_lt_iff positive).1 c)

end ExactLP
