import ExactLP.Sums
/-! # A model's rows and bounds, and its feasible points -/
namespace ExactLP
variable {x : Point} {m : Model}

/-- The vector `entries / denominator`. With whole entries, sums need no gcd of long numbers. -/
structure Vector where (denominator : Rat) (entries : Form)

def Vector.fits (v : Vector) (size : Nat) : Bool := 0 < v.denominator && v.entries.all (·.1 < size)

def entry (t : Table Rat) : Point := fun j => (t.find j).getD 0
def Vector.point (v : Vector) : Point := fun j => entry (collect v.entries) j / v.denominator

theorem linear_div {f d} : linear f (fun j => x j / d) = linear f x / d := by
  induction f with
  | nil => simp [Rat.div_def]
  | cons e f ih => cases e; simp only [linear_cons, ih]; grind

/-- Whether the range has `v / d`. -/
def Range.has (r : Range) (v d : Rat) : Bool :=
  r.lower.all (times · d ≤ v) && r.upper.all (v ≤ times · d)

theorem Range.has_sound {r : Range} {v d} (h : r.has v d) (hd : 0 < d) : r.Has (v / d) := by
  simp only [has, Bool.and_eq_true, Option.all_eq_true, times_eq, decide_eq_true_eq] at h
  exact ⟨fun l hl => Rat.not_lt.1 fun c => Rat.not_lt.2 (h.1 l hl) ((Rat.div_lt_iff hd).1 c),
    fun u hu => Rat.not_lt.1 fun c => Rat.not_lt.2 (h.2 u hu) ((Rat.lt_div_iff hd).1 c)⟩

def Model.feasible (m : Model) (v : Vector) : Bool :=
  let t := collect v.entries
  v.fits m.columns.length &&
  m.columns.zipIdx.all (fun (c, j) => c.range.has (entry t j) v.denominator &&
    (!c.integer || (entry t j / v.denominator).den = 1)) &&
  m.rows.all fun r => r.range.has (evaluate r.terms (entry t)) v.denominator

theorem Model.denominator_pos {v} (h : m.feasible v) : 0 < v.denominator := by
  simp only [feasible, Vector.fits, Bool.and_eq_true, decide_eq_true_eq] at h
  exact h.1.1.1

theorem Model.feasible_sound {v} (h : m.feasible v) : m.Feasible v.point := by
  have hd := denominator_pos h
  simp only [feasible, Bool.and_eq_true, List.all_eq_true, evaluate_eq] at h
  refine ⟨fun c j hc => ?_, fun r hr => linear_div ▸ Range.has_sound (h.2 r hr) hd⟩
  have ⟨within, whole⟩ := h.1.2 _ hc
  exact ⟨Range.has_sound within hd,
    fun hi => whole_of_den (by simpa [hi, Vector.point] using whole)⟩

@[simp] theorem quadratic_nil : quadratic [] x = 0 := rfl
@[simp] theorem quadratic_cons {i j q f} :
    quadratic ((i, j, q) :: f) x = q * x i * x j + quadratic f x := rfl

def gradient (f : Quadratic) (x : Point) : Form :=
  f.flatMap fun (i, j, q) => [(i, times q (x j)), (j, times q (x i))]

@[simp] theorem gradient_nil {z} : linear (gradient [] x) z = 0 := rfl
@[simp] theorem gradient_cons {i j q f z} : linear (gradient ((i, j, q) :: f) x) z =
    q * x j * z i + (q * x i * z j + linear (gradient f x) z) := by simp [gradient]

theorem gradient_self {f} : linear (gradient f x) x = 2 * quadratic f x := by
  induction f with
  | nil => simp
  | cons e f ih => obtain ⟨i, j, q⟩ := e; simp only [gradient_cons, quadratic_cons]; grind

theorem gradient_div {f d z} :
    linear (gradient f fun j => x j / d) z = linear (gradient f x) z / d := by
  induction f with
  | nil => simp [Rat.div_def]
  | cons e f ih => obtain ⟨i, j, q⟩ := e; simp only [gradient_cons, ih]; grind

def Model.attains (m : Model) (value : Rat) (v : Vector) : Bool :=
  let t := collect v.entries
  let d := v.denominator
  m.feasible v && value = m.constant + evaluate m.cost (entry t) / d +
    evaluate (collect (gradient m.curvature (entry t))).toList (entry t) / d / d / 2

theorem Model.attains_sound {value v} (h : m.attains value v) :
    m.Feasible v.point ∧ m.objective v.point = value := by
  simp only [attains, Bool.and_eq_true, decide_eq_true_eq, evaluate_eq, linear_collect] at h
  refine ⟨feasible_sound h.1, ?_⟩
  have twice := gradient_self (f := m.curvature) (x := v.point)
  unfold objective Vector.point at *
  rw [gradient_div, linear_div] at twice
  rw [h.2, twice, linear_div]
  grind

def Model.sense (m : Model) : Rat := if m.maximise then -1 else 1

theorem Model.better_iff {a b} : m.Better a b ↔ m.sense * a < m.sense * b := by
  unfold Better sense; split <;> grind

def Model.ranges (m : Model) : List (Nat × Range) := m.columns.zipIdx.map fun (c, j) => (j, c.range)
def Model.box (m : Model) : Box := Box.imposeAll .empty m.ranges

theorem Model.ranges_have (h : m.Feasible x) : ∀ e ∈ m.ranges, e.2.Has (x e.1) :=
  List.forall_mem_map.2 fun (c, j) hc => (h.1 c j hc).1

theorem Model.box_has (h : m.Feasible x) : m.box.Has x :=
  Box.imposeAll_has Table.all_empty (ranges_have h)

def Model.facts (m : Model) : Array Fact :=
  (m.rows.map fun r => ⟨r.terms, r.range.lower, r.range.upper, false⟩).toArray

def numbered (facts : Array Fact) : Facts := (facts[·]?)

theorem numbered_hold {facts : List Fact} (h : ∀ f ∈ facts, f.Holds x) :
    (numbered facts.toArray).Hold x :=
  fun i f found => h f (List.mem_of_getElem? (i := i) (by simpa [numbered] using found))

theorem Model.facts_hold (h : m.Feasible x) : (numbered m.facts).Hold x :=
  numbered_hold <| List.forall_mem_map.2 fun r hr => by simpa [Fact.Holds, Range.Has] using h.2 r hr

def Range.crossed (r : Range) : Bool := r.lower.any fun l => r.upper.any (· < l)

theorem Range.crossed_sound {r : Range} {v} (h : r.crossed) : ¬ r.Has v := by
  simp only [crossed, Option.any_eq_true, decide_eq_true_eq] at h
  have ⟨l, hl, u, hu, _⟩ := h
  intro within
  have := within.1 l hl; have := within.2 u hu
  grind

end ExactLP
