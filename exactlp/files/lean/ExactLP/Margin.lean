import ExactLP.Trees
import ExactLP.Relations
/-! # A tree that refutes relations in `n` variables

Column `n` is a margin in [0, 1] by which every strict relation holds. The columns after it stand
for whole combinations of integer variables. A solution of the relations gives a point with a
margin above 0, and the tree shows that there is none.
-/
namespace ExactLP
variable {x : Point} {n : Nat} {forms : List Form} {ε : Rat}

def extended (n : Nat) (forms : List Form) (x : Point) (ε : Rat) : Point :=
  fun j => if j < n then x j else if j = n then ε else linear (forms.getD (j - (n + 1)) []) x

theorem linear_extended {f : Form} (h : ∀ e ∈ f, e.1 < n) :
    linear f (extended n forms x ε) = linear f x := by
  induction f with
  | nil => rfl
  | cons e f ih =>
    obtain ⟨j, a⟩ := e
    rw [List.forall_mem_cons] at h
    rw [linear_cons, linear_cons, ih h.2, extended, if_pos h.1]

theorem extended_margin : extended n forms x ε n = ε := by simp [extended]

theorem extended_form {f k} (h : (f, k) ∈ forms.zipIdx) :
    extended n forms x ε (n + 1 + k) = linear f x := by
  have found : forms[k]? = some f := List.mem_zipIdx_iff_getElem?.1 h
  rw [extended, if_neg (by omega), if_neg (by omega)]
  simp [found]

def Fact.HoldsBy (f : Fact) (x : Point) (ε : Rat) : Prop :=
  (∀ l ∈ f.lower, l + ε ≤ linear f.terms x) ∧
  (f.lower = none → ∀ u ∈ f.upper, linear f.terms x + ε ≤ u)

theorem exists_margin {facts : List Fact} (h : ∀ f ∈ facts, f.Holds x) :
    ∃ ε, 0 < ε ∧ ε ≤ 1 ∧ ∀ f ∈ facts, f.strict → f.HoldsBy x ε := by
  induction facts with
  | nil => exact ⟨1, by decide, by decide, nofun⟩
  | cons f facts ih =>
    rw [List.forall_mem_cons] at h
    have ⟨ε, positive, small, rest⟩ := ih h.2
    have shrink {g : Fact} {a b} (hg : g.HoldsBy x a) (le : b ≤ a) : g.HoldsBy x b :=
      ⟨fun l hl => Rat.le_trans (Rat.add_le_add_left.2 le) (hg.1 l hl),
        fun free u hu => Rat.le_trans (Rat.add_le_add_left.2 le) (hg.2 free u hu)⟩
    have ⟨δ, hδ, own⟩ : ∃ δ, 0 < δ ∧ (f.strict → f.HoldsBy x δ) := by
      have holds := h.1
      clear h ih rest shrink
      rcases f with ⟨terms, lower, upper, _ | _⟩
      · exact ⟨1, by decide, nofun⟩
      rcases lower with _ | l
      · rcases upper with _ | u
        · exact ⟨1, by decide, by simp [Fact.HoldsBy]⟩
        · have := (holds.2 u rfl).2 rfl
          exact ⟨u - linear terms x, by grind, by simp [Fact.HoldsBy]; grind⟩
      · have := (holds.1 l rfl).2 rfl
        exact ⟨linear terms x - l, by grind, by simp [Fact.HoldsBy]; grind⟩
    have : 0 < min ε δ ∧ min ε δ ≤ 1 ∧ min ε δ ≤ ε ∧ min ε δ ≤ δ := by clear h ih rest own; grind
    exact ⟨min ε δ, this.1, this.2.1, List.forall_mem_cons.2
      ⟨fun s => shrink (own s) this.2.2.2, fun g hg s => shrink (rest g hg s) this.2.2.1⟩⟩

/-- A weak relation in one variable is a bound of that column. -/
def Fact.asBound (f : Fact) : Option (Nat × Range) :=
  match f.strict, (f.terms.filter (·.2 ≠ 0)) with
  | false, [(j, a)] =>
    let lower := f.lower.map (· / a)
    let upper := f.upper.map (· / a)
    some (j, if 0 < a then ⟨lower, upper⟩ else ⟨upper, lower⟩)
  | _, _ => none

theorem linear_nonzeros {f : Form} : linear (f.filter (·.2 ≠ 0)) x = linear f x := by
  induction f with
  | nil => rfl
  | cons e f ih =>
    obtain ⟨j, a⟩ := e
    by_cases zero : a = 0 <;> simp_all [Rat.zero_add]

theorem Fact.asBound_has {f : Fact} {e} (h : f.asBound = some e) (hf : f.Holds x) :
    e.2.Has (x e.1) := by
  unfold asBound at h
  split at h <;> cases h
  rename_i j a _ single
  have nonzero : a ≠ 0 := by
    have mem : (j, a) ∈ f.terms.filter (·.2 ≠ 0) := by rw [single]; simp
    simpa using (List.mem_filter.1 mem).2
  have equal : linear f.terms x = a * x j := by rw [← linear_nonzeros, single]; simp [Rat.add_zero]
  have cancel (b : Rat) : a * (b / a) = b := by rw [Rat.mul_comm, Rat.div_mul_cancel nonzero]
  simp only [Holds, equal] at hf
  clear single equal
  dsimp only
  split <;> constructor <;> intro _ found <;> obtain ⟨b, hb, rfl⟩ := Option.map_eq_some_iff.1 found
  · exact Rat.le_of_mul_le_mul_left (c := a) (by rw [cancel]; exact (hf.1 b hb).1) ‹_›
  · exact Rat.le_of_mul_le_mul_left (c := a) (by rw [cancel]; exact (hf.2 b hb).1) ‹_›
  · refine Rat.le_of_mul_le_mul_left (c := -a) ?_ (by grind)
    simpa [Rat.neg_mul, cancel] using (hf.2 b hb).1
  · refine Rat.le_of_mul_le_mul_left (c := -a) ?_ (by grind)
    simpa [Rat.neg_mul, cancel] using (hf.1 b hb).1

def Fact.withMargin (f : Fact) (n : Nat) : Fact :=
  if !f.strict then f
  else if f.lower = none then ⟨(n, 1) :: f.terms, none, f.upper, false⟩
  else ⟨(n, -1) :: f.terms, f.lower, none, false⟩

theorem Fact.withMargin_holds {f : Fact} (hf : f.Holds x) (margin : f.strict → f.HoldsBy x (x n)) :
    (f.withMargin n).Holds x := by
  unfold withMargin
  split
  · exact hf
  have ⟨lower, upper⟩ := margin (by simp_all)
  split <;> simp [Holds] <;> intro b hb
  · have := upper ‹_› b hb; grind
  · have := lower b hb; grind

/-- The variable that a form is, if it is one variable with the weight 1. -/
def single : Form → Option Nat
  | [(j, a)] => if a = 1 then some j else none
  | _ => none

/-- Row `i` is the fact `i`, and the rows after those tie each form to its column. -/
def Tree.refutesFacts (t : Tree) (n : Nat) (isInteger : Nat → Bool) (facts : List Fact)
    (forms : List Form) : Bool :=
  let own := forms.zipIdx.filter fun e => (single e.1).isNone
  let free := List.range n ++ own.map (n + 1 + ·.2)
  let ranges := (n, ⟨some 0, some 1⟩) ::
    (free.map (·, ⟨none, none⟩) ++ facts.filterMap Fact.asBound)
  let whole := collect <| forms.zipIdx.map fun e => ((single e.1).getD (n + 1 + e.2), 1)
  let rows : Array (Option Fact) := List.toArray <|
    facts.map (fun f => if f.asBound.isNone then some (f.withMargin n) else none) ++
    forms.zipIdx.map fun e =>
      if (single e.1).isNone then some ⟨(n + 1 + e.2, -1) :: e.1, some 0, some 0, false⟩ else none
  facts.all (·.terms.all (·.1 < n)) &&
  forms.all (·.all fun e => e.1 < n && isInteger e.1 && e.2.den = 1) &&
  whole.toList.all (fun e => if e.1 < n then isInteger e.1 else n < e.1) &&
  t.objectiveStep.isNone &&
  t.refutes ranges (whole.find · |>.isSome) (rows[·]?.join) ⟨[(n, -1)], none, some 0, true⟩

theorem Tree.refutesFacts_sound {t : Tree} {isInteger facts}
    (h : t.refutesFacts n isInteger facts forms) (hf : ∀ f ∈ facts, f.Holds x)
    (whole : ∀ j, isInteger j → Whole (x j)) : False := by
  simp only [refutesFacts, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
  obtain ⟨⟨⟨⟨small, integral⟩, integers⟩, -⟩, refuted⟩ := h
  have ⟨ε, positive, atMostOne, margin⟩ := exists_margin hf
  have same f (h : f ∈ facts) := linear_extended (forms := forms) (x := x) (ε := ε) (small f h)
  have holds f (h : f ∈ facts) : f.Holds (extended n forms x ε) := by
    simpa only [Fact.Holds, same f h] using hf f h
  refine refutes_sound (x := extended n forms x ε) refuted ?_ (fun j hj => ?_)
    (fun i f found => ?_) ?_ <;> clear refuted
  · refine List.forall_mem_cons.2 ⟨?_, List.forall_mem_append.2 ⟨?_, fun e he => ?_⟩⟩
    · simp [Range.Has, extended_margin, atMostOne, Rat.le_of_lt positive]
    · exact List.forall_mem_map.2 fun _ _ => ⟨nofun, nofun⟩
    · have ⟨f, mem, found⟩ := List.mem_filterMap.1 he
      exact Fact.asBound_has found (holds f mem)
  · have ⟨_, found⟩ := Option.isSome_iff_exists.1 hj
    have kind := integers _ (Table.mem_of_find found)
    unfold extended
    split
    · exact whole j (by simpa [*] using kind)
    have : n < j := by simpa [*] using kind
    rw [if_neg (by omega), List.getD_eq_getElem?_getD]
    cases found : forms[j - (n + 1)]? with
    | none => exact ⟨0, rfl⟩
    | some f =>
      have terms := integral f (List.mem_of_getElem? found)
      exact linear_whole fun e he => (whole_of_den (terms e he).2).mul (whole _ (terms e he).1.2)
  · simp only [Option.join_eq_some_iff, List.getElem?_toArray] at found
    have mem := List.mem_of_getElem? found
    simp only [List.mem_append, List.mem_map, Option.ite_none_right_eq_some] at mem
    obtain ⟨g, hg, -, ⟨⟩⟩ | ⟨⟨g, k⟩, hg, -, ⟨⟩⟩ := mem
    · refine Fact.withMargin_holds (holds g hg) ?_
      simpa only [Fact.HoldsBy, same g hg, extended_margin] using margin g hg
    · have terms := integral g (List.fst_mem_of_mem_zipIdx hg)
      simp [Fact.Holds, extended_form hg, linear_extended fun e he => (terms e he).1.1,
        Rat.neg_mul, Rat.neg_add_cancel]
  · simp [Fact.Holds, extended_margin]
    clear integers
    grind

end ExactLP
