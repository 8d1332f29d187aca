import ExactLP.Convexity
/-! # Optimal, infeasible and unbounded, by multipliers and rays -/
namespace ExactLP
variable {x : Point} {m : Model}

theorem quadratic_along {f t} {d : Point} : quadratic f (fun j => x j + t * d j) =
    quadratic f x + t * linear (gradient f d) x + t * t * quadratic f d := by
  induction f with
  | nil => simp [Rat.add_zero]
  | cons e f ih => obtain ⟨i, j, q⟩ := e; simp only [gradient_cons, quadratic_cons]; grind

/-- A convex objective lies above its tangent, so a better point is better on the tangent too. -/
theorem Model.tangent {z squares} (convex : m.convex squares)
    (better : m.Better (m.objective z) (m.objective x)) :
    m.sense * (linear m.cost z + linear (gradient m.curvature x) z) <
      m.sense * (linear m.cost x + linear (gradient m.curvature x) x) := by
  have := convex_sound convex fun j => z j + -1 * x j
  rw [quadratic_along] at this
  simp only [better_iff, objective] at better
  rw [gradient_self]
  grind

/-- The multipliers `y` refute that any feasible point is better than `v` on the tangent at `v`.
The whole sum is multiplied by the denominators of both vectors. -/
def Model.optimal (m : Model) (value : Rat) (v y : Vector) (squares : Squares) : Bool :=
  let t := collect v.entries
  let d := v.denominator
  let slope := collect (scaled d m.cost ++ gradient m.curvature (entry t))
  let tangent := scaled m.sense slope.toList
  let better : Fact := ⟨tangent, none, some (evaluate tangent (entry t) / d), true⟩
  m.attains value v && m.convex squares &&
  (Total.add {} (-y.denominator) better).any
    (refutes m.box (numbered m.facts) (scaled (m.sense * d) y.entries) ·)

theorem Model.optimal_sound {value v y squares} (h : m.optimal value v y squares) :
    m.Optimal value := by
  simp only [optimal, Bool.and_eq_true, Option.any_eq_true] at h
  have ⟨⟨attained, convex⟩, _, added, refuted⟩ := h
  have ⟨feasible, equal⟩ := attains_sound attained
  have hd := denominator_pos (Bool.and_eq_true_iff.1 attained).1
  refine ⟨⟨_, feasible, equal⟩, fun z hz better => ?_⟩
  refine refutes_sound refuted (box_has hz) (facts_hold hz)
    (Total.add_holds added Total.zero_holds ⟨by simp, ?_⟩)
  have below := Rat.mul_lt_mul_of_pos_left (tangent convex (equal ▸ better)) hd
  unfold Vector.point at below
  rw [gradient_div, gradient_div, linear_div, linear_div] at below
  have cancel (a : Rat) : v.denominator * (a / v.denominator) = a := by grind
  have strict {a b c d : Rat} (h : a < b) (ha : a = c) (hb : b = d) : c ≤ d ∧ (true → c < d) :=
    ha ▸ hb ▸ ⟨Rat.le_of_lt h, fun _ => h⟩
  rintro _ ⟨⟩
  have nonzero := Rat.ne_of_gt hd
  apply strict below <;> clear h below added refuted <;>
    simp only [evaluate_eq, linear_scaled, linear_collect, linear_append] <;> grind

def Model.farkas (m : Model) (y : Vector) : Bool := refutes m.box (numbered m.facts) y.entries

theorem Model.farkas_sound {y} (h : m.farkas y) : m.Infeasible :=
  fun _ hx => refutes_sound h (box_has hx) (facts_hold hx)

def Model.crossed (m : Model) (isRow : Bool) (k : Nat) : Bool :=
  if isRow then m.rows[k]?.any (·.range.crossed) else m.columns[k]?.any (·.range.crossed)

theorem Model.crossed_sound {isRow k} (h : m.crossed isRow k) : m.Infeasible := by
  intro x hx
  unfold crossed at h
  split at h <;> have ⟨c, found, empty⟩ := (Option.any_eq_true _ _).1 h
  · exact Range.crossed_sound empty (hx.2 c (List.mem_of_getElem? found))
  · exact Range.crossed_sound empty (hx.1 c k (List.mem_zipIdx_iff_getElem?.2 found)).1

/-- The directions in which a range has no end. -/
def Range.cone (r : Range) : Range := ⟨r.lower.map fun _ => 0, r.upper.map fun _ => 0⟩

theorem Range.has_along {r : Range} {v d t} (hv : r.Has v) (hd : r.cone.Has d) (ht : 0 ≤ t) :
    r.Has (v + t * d) := by
  refine ⟨fun l hl => ?_, fun u hu => ?_⟩
  · have := Rat.mul_le_mul_of_nonneg_left (hd.1 0 (by simp_all [cone])) ht
    have := hv.1 l hl
    grind
  · have := Rat.mul_le_mul_of_nonneg_left (hd.2 0 (by simp_all [cone])) ht
    have := hv.2 u hu
    grind

/-- The model whose feasible points are the rays of `m`. -/
def Model.cone (m : Model) : Model :=
  { m with
    columns := m.columns.map fun c => ⟨c.range.cone, c.integer⟩
    rows := m.rows.map fun r => ⟨r.terms, r.range.cone⟩ }

theorem Model.feasible_along {d t} (hx : m.Feasible x) (hd : m.cone.Feasible d) (ht : 0 ≤ t)
    (whole : Whole t) : m.Feasible fun j => x j + t * d j := by
  refine ⟨fun c j hc => ?_, fun r hr => ?_⟩
  · have ray := hd.1 ⟨c.range.cone, c.integer⟩ j (by
      simp only [List.mem_zipIdx_iff_getElem?] at hc ⊢; simp [cone, hc])
    have start := hx.1 c j hc
    exact ⟨Range.has_along start.1 ray.1 ht, fun h => (start.2 h).add (whole.mul (ray.2 h))⟩
  · rw [linear_along]
    exact Range.has_along (hx.2 r hr) (hd.2 _ (List.mem_map_of_mem hr)) ht

theorem exists_far {slope : Rat} (h : slope < 0) (gap : Rat) :
    ∃ t, 0 ≤ t ∧ Whole t ∧ t * slope < gap := by
  let k := max 0 ((-gap / -slope).floor + 1)
  have : -gap / -slope < k := Rat.floor_lt_iff.1 (by omega)
  have := (Rat.div_lt_iff (by grind)).1 this
  exact ⟨k, Rat.intCast_nonneg.2 (by omega), ⟨k, rfl⟩, by grind⟩

def Model.unbounded (m : Model) (v ray : Vector) : Bool :=
  let t := collect ray.entries
  m.feasible v && m.cone.feasible ray &&
  (collect (gradient m.curvature (entry t))).toList.all (·.2 = 0) &&
  m.sense * (evaluate m.cost (entry t) / ray.denominator) < 0

theorem Model.unbounded_sound {v ray} (h : m.unbounded v ray) : m.Unbounded := by
  simp only [unbounded, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq, evaluate_eq] at h
  obtain ⟨⟨⟨start, direction⟩, zero⟩, improves⟩ := h
  have flat z : linear (gradient m.curvature ray.point) z = 0 := by
    unfold Vector.point
    rw [gradient_div, ← linear_collect, linear_zero zero, Rat.div_def, Rat.zero_mul]
  have straight : quadratic m.curvature ray.point = 0 := by
    have := gradient_self ▸ flat ray.point
    grind
  have improves : m.sense * linear m.cost ray.point < 0 := linear_div ▸ improves
  intro value
  have ⟨t, ht, whole, far⟩ := exists_far improves (m.sense * (value - m.objective v.point))
  refine ⟨_, feasible_along (feasible_sound start) (feasible_sound direction) ht whole, ?_⟩
  simp only [better_iff, objective, linear_along, quadratic_along, flat, straight] at far ⊢
  grind

end ExactLP
