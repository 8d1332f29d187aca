import ExactLP.Points
/-! # Convexity, by a sum of squares

A quadratic form is never negative if it is a weighted sum of squares. To compare the two, each is
written as a linear form in the products xᵢ·xⱼ, which are numbered i·n + j for i ≤ j.
-/
namespace ExactLP
variable {x : Point} {n : Nat}

/-- Each pair `(w, f)` is the square w·f(x)². -/
abbrev Squares := List (Rat × Form)

def products (n : Nat) (x : Point) : Point := fun k => x (k / n) * x (k % n)
def productNumber (n i j : Nat) : Nat := if i ≤ j then n * i + j else n * j + i

theorem products_number {i j} (hi : i < n) (hj : j < n) :
    products n x (productNumber n i j) = x i * x j := by
  have positive : 0 < n := by omega
  unfold products productNumber
  split <;> simp [Nat.mul_add_div positive, Nat.div_eq_of_lt, Nat.mod_eq_of_lt, hi, hj,
    Rat.mul_comm]

theorem square_nonneg (a : Rat) : 0 ≤ a * a := by
  rcases Rat.nonneg_total a with h | h <;> have := Rat.mul_nonneg h h <;> grind

def timesColumn (n i : Nat) (f : Form) : Form := f.map fun (j, a) => (productNumber n i j, a)

theorem linear_timesColumn {i} {f : Form} (hi : i < n) (hf : ∀ e ∈ f, e.1 < n) :
    linear (timesColumn n i f) (products n x) = x i * linear f x := by
  induction f with
  | nil => simp [timesColumn]
  | cons e f ih =>
    obtain ⟨j, a⟩ := e
    rw [List.forall_mem_cons] at hf
    have := ih hf.2
    simp only [timesColumn, List.map_cons, linear_cons, products_number hi hf.1] at this ⊢
    grind

/-- Add w·f(x)·g(x). -/
def addProduct (n : Nat) (t : Table Rat) (w : Rat) (f : Form) : Form → Table Rat
  | [] => t
  | (i, a) :: g => addProduct n (t.add (times w a) (timesColumn n i f)) w f g

theorem linear_addProduct {t w} {f g : Form} (hf : ∀ e ∈ f, e.1 < n) (hg : ∀ e ∈ g, e.1 < n) :
    linear (addProduct n t w f g).toList (products n x) =
      linear t.toList (products n x) + w * (linear f x * linear g x) := by
  induction g generalizing t with
  | nil => simp [addProduct, Rat.add_zero]
  | cons e g ih =>
    obtain ⟨i, a⟩ := e
    rw [List.forall_mem_cons] at hg
    simp only [addProduct, ih hg.2, linear_add, linear_timesColumn hg.1 hf, linear_cons, times_eq]
    grind

def subtractSquares (n : Nat) (t : Table Rat) : Squares → Table Rat
  | [] => t
  | (w, f) :: rest => subtractSquares n (addProduct n t (-w) f f) rest

theorem subtractSquares_le {t} {squares : Squares}
    (h : ∀ s ∈ squares, 0 ≤ s.1 ∧ ∀ e ∈ s.2, e.1 < n) :
    linear (subtractSquares n t squares).toList (products n x) ≤
      linear t.toList (products n x) := by
  induction squares generalizing t with
  | nil => exact Rat.le_refl
  | cons s squares ih =>
    rw [List.forall_mem_cons] at h
    refine Rat.le_trans (ih h.2) ?_
    have := Rat.mul_nonneg h.1.1 (square_nonneg (linear s.2 x))
    rw [linear_addProduct h.1.2 h.1.2]
    grind

theorem linear_zero {f : Form} (h : ∀ e ∈ f, e.2 = 0) : linear f x = 0 := by
  induction f with
  | nil => rfl
  | cons e f ih => cases e; rw [List.forall_mem_cons] at h; rw [linear_cons, ih h.2]; grind

def inProducts (n : Nat) (f : Quadratic) : Form := f.map fun (i, j, q) => (productNumber n i j, q)

theorem linear_inProducts {f : Quadratic} (h : ∀ e ∈ f, e.1 < n ∧ e.2.1 < n) :
    linear (inProducts n f) (products n x) = quadratic f x := by
  induction f with
  | nil => rfl
  | cons e f ih =>
    obtain ⟨i, j, q⟩ := e
    rw [List.forall_mem_cons] at h
    rw [quadratic_cons, ← ih h.2, Rat.mul_assoc, ← products_number h.1.1 h.1.2]
    rfl

/-- The objective is convex, or concave if it is maximised. -/
def Model.convex (m : Model) (squares : Squares) : Bool :=
  let n := m.columns.length
  let rest := subtractSquares n (collect (scaled m.sense (inProducts n m.curvature))) squares
  m.curvature.all (fun e => e.1 < n && e.2.1 < n) &&
  squares.all (fun s => 0 ≤ s.1 && s.2.all (·.1 < n)) &&
  rest.toList.all (·.2 = 0)

theorem Model.convex_sound {m : Model} {squares} (h : m.convex squares) (x : Point) :
    0 ≤ m.sense * quadratic m.curvature x := by
  simp only [convex, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
  have := linear_zero (x := products m.columns.length x) h.2 ▸ subtractSquares_le h.1.2
  rwa [linear_collect, linear_scaled, linear_inProducts h.1.1] at this

end ExactLP
