import ExactLP.Points
/-! # The steps of a branch and bound proof

A step replaces a node by its children. Any point of the node is a point of one of them.
-/
namespace ExactLP

structure NewBound where (column : Nat) (isLower : Bool) (value : Rat)

/-- The weights that refute one side of a split, given that the cut fails. -/
structure Case where (cutWeight splitWeight : Nat) (y : Form)

inductive Step
  | leaf (y : Form)
  | empty (column : Nat)
  | branch (first : NewBound)
  | bound (y : Form) (bounds : List NewBound)
  | cut (terms : Form) (lower : Rat) (split : Form) (k : Int) (below above : Case)

/-- Which columns are integer, and the columns that steps name by position. -/
structure Columns where (isInteger : Nat → Bool) (listed : Array Nat)

def Columns.Whole (cs : Columns) (x : Point) : Prop := ∀ j, cs.isInteger j → ExactLP.Whole (x j)

def Columns.resolve (cs : Columns) (f : Form) : Option Form :=
  f.mapM fun (k, a) => cs.listed[k]?.map (·, a)

structure Node where (box : Box) (rows : Table Fact) (count : Nat)

def Node.Has (n : Node) (x : Point) : Prop := n.box.Has x ∧ n.rows.All fun _ f => f.Holds x
def Node.push (n : Node) (f : Fact) : Node :=
  ⟨n.box, n.rows.merge (fun _ new => new) n.count f, n.count + 1⟩

variable {x : Point} {n : Node} {cs : Columns}

theorem Node.push_has {f} (h : n.Has x) (hf : f.Holds x) : (n.push f).Has x :=
  ⟨h.1, h.2.merge hf fun _ _ => hf⟩

theorem Node.rows_hold (h : n.Has x) : Facts.Hold n.rows.find x :=
  fun i f found => h.2 i f (Table.mem_of_find found)

def halfLine (isLower : Bool) (v : Rat) : Range := if isLower then ⟨v, none⟩ else ⟨none, v⟩

theorem halfLine_has {isLower v w} :
    (halfLine isLower v).Has w ↔ if isLower then v ≤ w else w ≤ v := by
  cases isLower <;> simp [halfLine, Range.Has]

theorem Box.le_most_others {box : Box} {f j a} (hx : box.Has x) (mem : (j, a) ∈ f) :
    let own := if (box.greatest j a).isSome then 0 else 1
    own ≤ (box.most f).2 ∧ ((box.most f).2 = own →
      linear f x ≤ (box.most f).1 - (box.greatest j a).getD 0 + a * x j) := by
  induction f with
  | nil => cases mem
  | cons e f ih =>
    rcases List.mem_cons.1 mem with rfl | later
    · have := le_most (f := f) hx
      simp only [most_cons, linear_cons]
      grind
    · obtain ⟨k, b⟩ := e
      have ih := ih later
      simp only [most_cons, linear_cons] at ih ⊢
      generalize (if (box.greatest j a).isSome then 0 else 1) = own at ih ⊢
      cases found : box.greatest k b with
      | none => grind
      | some m => have := le_greatest hx found; grind

/-- The inequality `s`, with every other term at its greatest, implies the bound on column `j`. -/
def implies (box : Box) (s : Total) (most : Rat × Nat) (isInteger : Bool) (j : Nat)
    (isLower : Bool) (v : Rat) : Bool :=
  (s.terms.find j).any fun a =>
    let own := box.greatest j a
    let least := s.side - (most.1 - own.getD 0)
    most.2 = (if own.isSome then 0 else 1) && (if isLower then 0 < a else a < 0) &&
    if isInteger then v.den = 1 && times a (plus v (if isLower then -1 else 1)) < least
    else times a v ≤ least

theorem implies_sound {box s isInteger j isLower v}
    (h : implies box s (box.most s.terms.toList) isInteger j isLower v) (hx : box.Has x)
    (hs : s.Holds x) (whole : isInteger → Whole (x j)) : (halfLine isLower v).Has (x j) := by
  simp only [implies, Option.any_eq_true, Bool.and_eq_true, decide_eq_true_eq] at h
  have ⟨a, found, ⟨finite, sign⟩, enough⟩ := h
  have least : s.side - ((box.most s.terms.toList).1 - (box.greatest j a).getD 0) ≤ a * x j := by
    have := (Box.le_most_others hx (Table.mem_of_find found)).2 finite
    have := hs.1
    clear h finite sign enough
    grind
  generalize s.side - _ = r at least enough
  clear h finite found hs hx
  rw [halfLine_has]
  cases isLower <;> cases isInteger <;> simp at sign enough whole ⊢
  · exact Rat.le_of_mul_le_mul_left (c := -a) (by grind) (by grind)
  · have : x j < v + 1 := Rat.lt_of_mul_lt_mul_left (c := -a) (by grind) (by grind)
    exact Rat.add_le_add_right.1 (whole.gap ((whole_of_den enough.1).add ⟨1, rfl⟩) this)
  · exact Rat.le_of_mul_le_mul_left (Rat.le_trans enough least) sign
  · have : v + -1 < x j := Rat.lt_of_mul_lt_mul_left (c := a) (by grind) (by grind)
    have := Whole.gap ((whole_of_den enough.1).add (b := -1) ⟨-1, rfl⟩) whole this
    grind

def Node.tighten (n : Node) (cs : Columns) (y : Form) (bounds : List NewBound) : Option Node :=
  (Total.addAll {} n.rows.find y).bind fun s =>
    let most := n.box.most s.terms.toList
    if bounds.all fun b => cs.listed[b.column]?.any fun j =>
      implies n.box s most (cs.isInteger j) j b.isLower b.value
    then some { n with box := n.box.imposeAll <| bounds.filterMap fun b =>
      cs.listed[b.column]?.map (·, halfLine b.isLower b.value) }
    else none

theorem Node.tighten_has {y bounds child} (h : n.tighten cs y bounds = some child) (hx : n.Has x)
    (whole : cs.Whole x) : child.Has x := by
  simp only [tighten, Option.bind_eq_some_iff, Option.ite_none_right_eq_some] at h
  obtain ⟨s, added, implied, ⟨⟩⟩ := h
  refine ⟨Box.imposeAll_has hx.1 fun e he => ?_, hx.2⟩
  simp only [List.mem_filterMap, Option.map_eq_some_iff] at he
  obtain ⟨b, hb, j, found, rfl⟩ := he
  have := List.all_eq_true.1 implied b hb
  rw [found] at this
  exact implies_sound this hx.1 (Total.addAll_holds added Total.zero_holds (rows_hold hx)) (whole j)

/-- No point of the node meets both `failure` and the `side` of a split. The rules do not let a
case use the strictness of row 0. -/
def Case.refutes (c : Case) (n : Node) (failure side : Fact) (sign : Rat) : Bool :=
  (Total.addAll {} n.rows.find c.y).any fun s =>
    (Total.add { s with strict := false } (-c.cutWeight) failure).any fun s =>
      (s.add (sign * c.splitWeight) side).any (·.absurd n.box)

theorem Case.refutes_sound {c : Case} {failure side sign} (h : c.refutes n failure side sign)
    (hx : n.Has x) (hf : failure.Holds x) (hs : side.Holds x) : False := by
  simp only [refutes, Option.any_eq_true] at h
  have ⟨_, first, _, second, _, third, absurd⟩ := h
  have weak := (Total.addAll_holds first Total.zero_holds (Node.rows_hold hx)).1
  exact Total.absurd_sound absurd
    (Total.add_holds third (Total.add_holds second ⟨weak, nofun⟩ hf) hs) hx.1

def Node.cuts (n : Node) (cs : Columns) (terms : Form) (lower : Rat) (split : Form) (k : Rat)
    (below above : Case) : Bool :=
  let failure : Fact := ⟨terms, none, lower, true⟩
  split.all (fun e => cs.isInteger e.1 && e.2.den = 1) &&
  below.refutes n failure ⟨split, none, k, false⟩ (-1) &&
  above.refutes n failure ⟨split, some (k + 1), none, false⟩ 1

theorem Node.cuts_sound {terms lower split k below above}
    (h : n.cuts cs terms lower split k below above) (hk : Whole k) (hx : n.Has x)
    (whole : cs.Whole x) : Fact.Holds ⟨terms, lower, none, false⟩ x := by
  simp only [cuts, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
  have integral : Whole (linear split x) :=
    linear_whole fun e he => (whole_of_den (h.1.1 e he).2).mul (whole _ (h.1.1 e he).1)
  suffices lower ≤ linear terms x by simpa [Fact.Holds]
  refine Rat.not_lt.1 fun fails => ?_
  have failure : Fact.Holds ⟨terms, none, lower, true⟩ x := by
    simp [Fact.Holds, fails, Rat.le_of_lt]
  by_cases low : linear split x ≤ k
  · exact Case.refutes_sound h.1.2 hx failure (by simpa [Fact.Holds])
  · have := hk.gap integral (Rat.not_le.1 low)
    exact Case.refutes_sound h.2 hx failure (by simpa [Fact.Holds])

/-- The children of a node, or `none` if the step is not valid. -/
def Node.children (n : Node) (cs : Columns) : Step → Option (List Node)
  | .leaf y => if refutes n.box n.rows.find y then some [] else none
  | .empty k => cs.listed[k]?.bind fun j =>
    if (n.box.find j).any Range.crossed then some [] else none
  | .branch ⟨k, isLower, v⟩ => cs.listed[k]?.bind fun j =>
    let other := halfLine (!isLower) (if isLower then v - 1 else v + 1)
    if cs.isInteger j ∧ v.den = 1 then
      some [{ n with box := n.box.impose j (halfLine isLower v) },
        { n with box := n.box.impose j other }]
    else none
  | .bound y bounds => (n.tighten cs y bounds).map ([·])
  | .cut terms lower split k below above =>
    (cs.resolve terms).bind fun terms => (cs.resolve split).bind fun split =>
      if n.cuts cs terms lower split k below above then some [n.push ⟨terms, lower, none, false⟩]
      else none

theorem Node.children_cover {step nodes} (h : n.children cs step = some nodes) (hx : n.Has x)
    (whole : cs.Whole x) : ∃ child ∈ nodes, child.Has x := by
  cases step <;> simp only [children, Option.bind_eq_some_iff, Option.map_eq_some_iff,
    Option.ite_none_right_eq_some, Option.any_eq_true] at h
  case leaf => exact (refutes_sound h.1 hx.1 (rows_hold hx)).elim
  case empty =>
    have ⟨j, _, ⟨r, found, crossed⟩, _⟩ := h
    exact (Range.crossed_sound crossed (hx.1 j r (Table.mem_of_find found))).elim
  case branch b =>
    obtain ⟨j, _, ⟨integer, hv⟩, ⟨⟩⟩ := h
    by_cases first : (halfLine b.isLower b.value).Has (x j)
    · exact ⟨_, .head _, Box.impose_has hx.1 first, hx.2⟩
    · refine ⟨_, .tail _ (.head _), Box.impose_has hx.1 ?_, hx.2⟩
      have := (whole j integer).gap (whole_of_den hv)
      have := (whole_of_den hv).gap (whole j integer)
      rw [halfLine_has] at first ⊢
      grind
  case bound =>
    obtain ⟨child, tightened, rfl⟩ := h
    exact ⟨child, .head _, tighten_has tightened hx whole⟩
  case cut =>
    obtain ⟨_, _, _, _, valid, ⟨⟩⟩ := h
    exact ⟨_, .head _, push_has hx (cuts_sound valid ⟨_, rfl⟩ hx whole)⟩

/-- Each step is made only when its turn comes, so that a large tree need not fit in memory. -/
abbrev Steps := List (Unit → Option Step)
def Steps.of (steps : List Step) : Steps := steps.map fun step _ => some step

/-- The steps close each of the open nodes, depth first. -/
def closes (cs : Columns) : Steps → List Node → Bool
  | [], nodes => nodes.isEmpty
  | _ :: _, [] => false
  | step :: steps, n :: rest =>
    match (step ()).bind (n.children cs) with
    | none => false
    | some children => closes cs steps (children ++ rest)

theorem closes_sound {steps nodes} (h : closes cs steps nodes) (whole : cs.Whole x) :
    ∀ n ∈ nodes, ¬ n.Has x := by
  fun_induction closes cs steps nodes with
  | case1 => simp_all
  | case2 | case3 => cases h
  | case4 step steps n rest children found ih =>
    have ⟨_, _, valid⟩ := Option.bind_eq_some_iff.1 found
    have := fun hx => Node.children_cover (x := x) valid hx whole
    grind

end ExactLP
