import ExactLP.Margin
/-! # An implication holds if its premises contradict each way for a goal to be false -/
namespace ExactLP
variable {x : Point} {c : Implication}

inductive Refutation
  | sum (multipliers : Form) (goal : Rat)
  | tree (forms : List Form) (tree : Tree)

/-- The premises, with the denial if there is one, have no solution. -/
def Implication.refutes (c : Implication) (denial : Option Relation) (r : Refutation) : Bool :=
  let integer := c.integer.toArray
  let isInteger j := integer[j]? = some true
  let facts := (c.premises ++ denial.toList).map (·.fact.rounded (isInteger ·))
  let size := c.premises.length
  match r with
  | .tree forms t => t.refutesFacts integer.size (isInteger ·) facts forms
  | .sum multipliers goal =>
    let facts := facts.toArray
    let weights := if goal = 0 then multipliers else (size, goal) :: multipliers
    multipliers.all (·.1 < size) && ExactLP.refutes .empty (numbered facts)
      (weights.map fun (i, w) => (i, w * (facts[i]?.map Fact.direction).getD 1))

theorem Implication.refutes_sound {denial r} (h : c.refutes denial r) (hx : c.Premises x)
    (denied : ∀ d ∈ denial, d.Holds x) : False := by
  have whole (j : Nat) (hj : decide (c.integer.toArray[j]? = some true)) : Whole (x j) :=
    hx.1 true j (List.mem_zipIdx_iff_getElem?.2 (by simpa using hj)) rfl
  have given : ∀ r ∈ c.premises ++ denial.toList, r.Holds x :=
    List.forall_mem_append.2 ⟨hx.2, by simpa using denied⟩
  have holds r hr := Fact.rounded_holds (Relation.fact_holds (given r hr)) whole
  cases r with
  | tree =>
    simp only [refutes] at h
    exact Tree.refutesFacts_sound h (List.forall_mem_map.2 holds) whole
  | sum =>
    simp only [refutes] at h
    exact ExactLP.refutes_sound (Bool.and_eq_true_iff.1 h).2 Table.all_empty
      (numbered_hold (List.forall_mem_map.2 holds))

def Implication.refutesEach (c : Implication) : List Relation → List Refutation → Bool
  | [], [] => true
  | d :: ds, r :: rs => c.refutes d r && c.refutesEach ds rs
  | _, _ => false

theorem Implication.refutesEach_sound {ds rs} (h : c.refutesEach ds rs) (hx : c.Premises x) :
    ∀ d ∈ ds, ¬ d.Holds x := by
  fun_induction refutesEach c ds rs with
  | case1 => nofun
  | case2 d ds r rs ih =>
    rw [Bool.and_eq_true] at h
    exact List.forall_mem_cons.2 ⟨fun hd => refutes_sound h.1 hx (by simpa), ih h.2⟩
  | case3 => cases h

/-- The `point`, if one is given, shows that the premises are consistent. -/
inductive Verdict
  | holds (refutations : List Refutation) (point : Option Vector)
  | vacuous (refutations : List Refutation) (point : Option Vector)
  | fails (counterexample : Vector)

def Verdict.Claim (c : Implication) : Verdict → Prop
  | holds _ v => c.Holds ∧ (v.isSome → ¬ c.Vacuous)
  | vacuous _ _ => c.Vacuous
  | fails _ => ¬ c.Holds

def Verdict.check (c : Implication) : Verdict → Bool
  | holds rs v => v.all c.meets && c.refutesEach (c.goals.flatMap Relation.denials) rs
  | vacuous [r] v => v.all c.meets && c.refutes none r
  | vacuous _ _ => false
  | fails v => c.fails v

/-- Whatever the checker accepts of an implication is true. -/
theorem Verdict.sound (c : Implication) (verdict : Verdict) (h : verdict.check c = true) :
    verdict.Claim c := by
  unfold check at h
  split at h
  · rw [Bool.and_eq_true] at h
    refine ⟨fun x hx g hg => Decidable.byContradiction fun missed => ?_, fun given empty => ?_⟩
    · have ⟨d, hd, met⟩ := Relation.denied missed
      exact Implication.refutesEach_sound h.2 hx d (List.mem_flatMap.2 ⟨g, hg, hd⟩) met
    · obtain ⟨v, rfl⟩ := Option.isSome_iff_exists.1 given
      exact empty _ (Implication.meets_sound h.1)
  · exact fun x hx => Implication.refutes_sound (Bool.and_eq_true_iff.1 h).2 hx nofun
  · cases h
  · exact Implication.fails_sound h

/-- info: 'ExactLP.Verdict.sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Verdict.sound

end ExactLP
