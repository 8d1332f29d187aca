import ExactLP.Trees
/-! # The certificates of integer programs. An unbounded one has an ordinary `Certificate`. -/
namespace ExactLP

inductive IntegerCertificate
  | optimal (value : Rat) (x : Vector) (tree : Tree)
  | infeasible (tree : Tree)
  | unknown (best : Option (Rat × Vector)) (bound : Option (Rat × Tree))

def IntegerCertificate.Claim (m : Model) : IntegerCertificate → Prop
  | optimal value .. => m.Optimal value
  | infeasible _ => m.Infeasible
  | unknown best bound => (∀ b ∈ best, m.Attains b.1) ∧ (∀ b ∈ bound, m.Bound b.1)

def IntegerCertificate.check (m : Model) : IntegerCertificate → Bool
  | optimal value x tree => m.attains value x && m.bound value tree
  | infeasible tree => m.infeasible tree
  | unknown best bound => (best.isSome || bound.isSome) &&
    best.all (fun b => m.attains b.1 b.2) && bound.all (fun b => m.bound b.1 b.2)

/-- Whatever the checker accepts of an integer model is true. -/
theorem IntegerCertificate.sound (m : Model) (c : IntegerCertificate) (h : c.check m = true) :
    c.Claim m := by
  cases c <;> simp only [check, Bool.and_eq_true, Option.all_eq_true] at h
  · exact ⟨⟨_, Model.attains_sound h.1⟩, Model.bound_sound h.2⟩
  · exact Model.infeasible_sound h
  · exact ⟨fun b hb => ⟨_, Model.attains_sound (h.1.2 b hb)⟩,
      fun b hb => Model.bound_sound (h.2 b hb)⟩

/--
info: 'ExactLP.IntegerCertificate.sound' depends on axioms: [propext, Classical.choice, Quot.sound]
-/
#guard_msgs in #print axioms IntegerCertificate.sound

end ExactLP
