import ExactLP.Spec
/-! # Sparse tables and linear forms

The checker recurses only structurally, so that the kernel can run it as well as the compiler.
-/
namespace ExactLP

/-- A digital search tree: the bits of a key, lowest first, give the path to it. -/
inductive Table (α : Type) | empty | node (key : Nat) (value : α) (even odd : Table α)

namespace Table
variable {α β : Type}

def toList : Table α → List (Nat × α)
  | empty => []
  | node k v even odd => (k, v) :: (even.toList ++ odd.toList)

def findAlong (j : Nat) : Table α → Nat → Option α
  | empty, _ => none
  | node k v even odd, path =>
    if k = j then some v
    else if path % 2 = 0 then even.findAlong j (path / 2) else odd.findAlong j (path / 2)

@[specialize] def mergeAlong (f : α → α → α) (j : Nat) (a : α) : Table α → Nat → Table α
  | empty, _ => node j a empty empty
  | node k v even odd, path =>
    if k = j then node k (f v a) even odd
    else if path % 2 = 0 then node k v (mergeAlong f j a even (path / 2)) odd
    else node k v even (mergeAlong f j a odd (path / 2))

def find (t : Table α) (j : Nat) : Option α := t.findAlong j j

/-- Put `a` at the key `j`. If a value is there already, `f` combines the two. -/
@[inline] def merge (t : Table α) (f : α → α → α) (j : Nat) (a : α) := mergeAlong f j a t j

def All (t : Table α) (P : Nat → α → Prop) : Prop := ∀ j v, (j, v) ∈ t.toList → P j v

theorem all_empty {P : Nat → α → Prop} : empty.All P := by simp [All, toList]

theorem mem_of_find {t : Table α} {j v} (h : t.find j = some v) : (j, v) ∈ t.toList := by
  suffices ∀ path, t.findAlong j path = some v → (j, v) ∈ t.toList from this j h
  clear h
  induction t <;> simp only [findAlong, toList] <;> grind

theorem All.merge {t : Table α} {P f j a} (h : t.All P) (new : P j a)
    (both : ∀ v, P j v → P j (f v a)) : (t.merge f j a).All P := by
  suffices ∀ path, (mergeAlong f j a t path).All P from this j
  induction t with
  | empty => simp [mergeAlong, All, toList, new]
  | node k v even odd left right =>
    have parts {k v} {even odd : Table α} :
        (node k v even odd).All P ↔ P k v ∧ even.All P ∧ odd.All P := by
      simp only [All, toList]; grind
    simp only [mergeAlong]
    grind

end Table

/-- Addition, with no gcd where both numbers are whole. -/
def plus (a b : Rat) : Rat := if a.den = 1 ∧ b.den = 1 then (a.num + b.num : Int) else a + b
/-- Multiplication, likewise. -/
def times (a b : Rat) : Rat := if a.den = 1 ∧ b.den = 1 then (a.num * b.num : Int) else a * b

theorem num_of_den {a : Rat} (h : a.den = 1) : (a.num : Rat) = a := Rat.ext rfl h.symm
theorem whole_of_den {a : Rat} (h : a.den = 1) : Whole a := ⟨a.num, (num_of_den h).symm⟩

@[simp] theorem plus_eq (a b : Rat) : plus a b = a + b := by
  unfold plus; split <;> simp [*, num_of_den]
@[simp] theorem times_eq (a b : Rat) : times a b = a * b := by
  unfold times; split <;> simp [*, num_of_den]

theorem Whole.add {a b} : Whole a → Whole b → Whole (a + b)
  | ⟨k, hk⟩, ⟨l, hl⟩ => ⟨k + l, by simp [hk, hl]⟩
theorem Whole.mul {a b} : Whole a → Whole b → Whole (a * b)
  | ⟨k, hk⟩, ⟨l, hl⟩ => ⟨k * l, by simp [hk, hl]⟩
theorem Whole.gap {a b} : Whole a → Whole b → a < b → a + 1 ≤ b := by
  rintro ⟨k, rfl⟩ ⟨l, rfl⟩ h
  have : k + 1 ≤ l := Rat.intCast_lt_intCast.1 h
  simpa using Rat.intCast_le_intCast.2 this

variable {x : Point}

@[simp] theorem linear_nil : linear [] x = 0 := rfl
@[simp] theorem linear_cons {j a f} : linear ((j, a) :: f) x = a * x j + linear f x := rfl
@[simp] theorem linear_append {f g} : linear (f ++ g) x = linear f x + linear g x := by
  induction f with
  | nil => simp [Rat.zero_add]
  | cons e f ih => cases e; simp [ih, Rat.add_assoc]

theorem linear_whole {f : Form} (h : ∀ e ∈ f, Whole (e.2 * x e.1)) : Whole (linear f x) := by
  induction f with
  | nil => exact ⟨0, rfl⟩
  | cons e f ih => exact (h e (by simp)).add (ih fun e he => h e (by simp [he]))

theorem linear_along {f t} {d : Point} :
    linear f (fun j => x j + t * d j) = linear f x + t * linear f d := by
  induction f with
  | nil => simp [Rat.add_zero]
  | cons e f ih => cases e; simp only [linear_cons]; grind

/-- `linear`, as a loop. -/
def evaluate (f : Form) (x : Point) (total : Rat := 0) : Rat :=
  match f with
  | [] => total
  | (j, a) :: f => evaluate f x (plus total (times a (x j)))

@[simp] theorem evaluate_eq {f} : evaluate f x = linear f x := by
  suffices ∀ total, evaluate f x total = total + linear f x by simp [this, Rat.zero_add]
  induction f with
  | nil => simp [evaluate, Rat.add_zero]
  | cons e f ih => cases e; simp [evaluate, ih, Rat.add_assoc]

def scaled (k : Rat) (f : Form) : Form := f.map fun (j, a) => (j, times k a)

@[simp] theorem linear_scaled {k f} : linear (scaled k f) x = k * linear f x := by
  induction f with
  | nil => simp [scaled]
  | cons e f ih => cases e; simp_all [scaled, Rat.mul_add, Rat.mul_assoc]

/-- Add y·f to a form whose like terms are collected. -/
def Table.add (t : Table Rat) (y : Rat) : Form → Table Rat
  | [] => t
  | (j, a) :: f => add (t.merge plus j (times y a)) y f

@[simp] theorem linear_add {t : Table Rat} {y f} :
    linear (t.add y f).toList x = linear t.toList x + y * linear f x := by
  have one (t : Table Rat) j a : ∀ path,
      linear (t.mergeAlong plus j a path).toList x = linear t.toList x + a * x j := by
    induction t <;> intro path <;> simp only [Table.mergeAlong] <;> (repeat' split) <;>
      simp [Table.toList, *] <;> grind
  induction f generalizing t with
  | nil => simp [Table.add, Rat.add_zero]
  | cons e f ih => cases e; simp [Table.add, ih, Table.merge, one]; grind

def collect (f : Form) : Table Rat := Table.empty.add 1 f

@[simp] theorem linear_collect {f} : linear (collect f).toList x = linear f x := by
  simp [collect, Table.toList, Rat.zero_add]

end ExactLP
