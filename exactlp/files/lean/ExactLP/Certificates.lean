import ExactLP.Status
/-! # The certificates of linear and convex quadratic programs -/
namespace ExactLP

inductive Certificate
  | optimal (value : Rat) (x y : Vector) (squares : Squares)
  | farkas (y : Vector)
  | crossed (isRow : Bool) (index : Nat)
  | unbounded (x ray : Vector)

def Certificate.Claim (m : Model) : Certificate → Prop
  | optimal value .. => m.Optimal value
  | farkas _ | crossed .. => m.Infeasible
  | unbounded .. => m.Unbounded

def Certificate.check (m : Model) : Certificate → Bool
  | optimal value x y squares => m.optimal value x y squares
  | farkas y => m.farkas y
  | crossed isRow index => m.crossed isRow index
  | unbounded x ray => m.unbounded x ray

/-- Whatever the checker accepts of a model is true. -/
theorem Certificate.sound (m : Model) (c : Certificate) (h : c.check m = true) : c.Claim m := by
  cases c
  · exact Model.optimal_sound h
  · exact Model.farkas_sound h
  · exact Model.crossed_sound h
  · exact Model.unbounded_sound h

/-- info: 'ExactLP.Certificate.sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Certificate.sound

end ExactLP
