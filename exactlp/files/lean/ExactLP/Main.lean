import ExactLP.Certificates
import ExactLP.IntegerCertificates
import ExactLP.Implications
/-! # Reading the data that Python hands over

Nothing is proved here. A misread certificate can only be rejected, but a misread model or claimed
value would change what is proved.

Each word ends in one space. Numbers are hexadecimal. A list is its length and then its members, a
structure its fields, and a constructor its name and then its fields. The steps of a tree are the
lines of the certificate's file, unchanged.
-/
namespace ExactLP

/-- The state is the position in the bytes. -/
abbrev Reader := ReaderT ByteArray (EStateM Unit Nat)

@[inline] def byteAt (bytes : ByteArray) (i : Nat) : UInt8 :=
  if h : i < bytes.size then bytes[i] else 0

@[specialize] partial def endOf (p : UInt8 → Bool) (bytes : ByteArray) (i : Nat) : Nat :=
  if i < bytes.size && p (byteAt bytes i) then endOf p bytes (i + 1) else i

/-- Halving keeps a number of many thousand digits quick. -/
partial def digitsValue (base : Nat) (bytes : ByteArray) (start stop : Nat) : Nat :=
  if stop - start ≤ 15 then
    (stop - start).fold (init := 0) fun i _ value =>
      let c := (byteAt bytes (start + i)).toNat
      base * value + if c < 97 then c - 48 else c - 87
  else
    let middle := (start + stop) / 2
    digitsValue base bytes start middle * base ^ (stop - middle) +
      digitsValue base bytes middle stop

def natural (base : Nat) : Reader Nat := fun bytes start =>
  let stop := endOf (fun c => (48 ≤ c && c ≤ 57) || (base = 16 && 97 ≤ c && c ≤ 102)) bytes start
  if stop = start then .error () start else .ok (digitsValue base bytes start stop) stop

/-- Pass over `text` if it comes next. -/
def skips (text : String) : Reader Bool := fun bytes start =>
  let size := text.utf8ByteSize
  if size.all fun i h => byteAt bytes (start + i) = text.getUTF8Byte ⟨i⟩ h
  then .ok true (start + size) else .ok false start

@[noinline] def expect (text : String) : Reader Unit := do unless ← skips text do throw ()

def integer (base : Nat) : Reader Int := do
  if ← skips "-" then return -(← natural base : Nat) else return (← natural base : Nat)

def fraction (base : Nat) : Reader Rat := do
  let numerator ← integer base
  unless ← skips "/" do return numerator
  let denominator ← natural base
  if denominator = 0 then throw () else return mkRat numerator denominator

/-- Items that each begin with a space and a digit. -/
@[specialize] partial def items {α} (item : Reader α) (found : List α := []) : Reader (List α) := do
  let (bytes, i) := (← read, ← get)
  unless byteAt bytes i = 32 && 48 ≤ byteAt bytes (i + 1) && byteAt bytes (i + 1) ≤ 57 do
    return found.reverse
  set (i + 1)
  items item ((← item) :: found)

def whole : Reader Rat := return (← integer 10 : Int)
def terms (value : Reader Rat) : Reader Form :=
  items do return (← natural 10 <* expect ":", ← value)

def newBound (value : Reader Rat) : Reader NewBound := do
  let column ← natural 10
  let isLower ← skips ">="
  unless isLower do expect "<="
  return ⟨column, isLower, ← value⟩

def case : Reader Case := do
  return ⟨← expect " | " *> natural 10, ← expect " " *> natural 10, ← terms whole⟩

def step : Reader Step := do
  if ← skips "leaf" then return .leaf (← terms whole)
  if ← skips "empty " then return .empty (← natural 10)
  if ← skips "branch " then return .branch (← newBound whole)
  if ← skips "bound" then
    let y ← terms whole <* expect " |"
    let bounds ← items (newBound (fraction 10))
    if bounds.isEmpty then throw () else return .bound y bounds
  expect "cut"
  return .cut (← terms (fraction 10)) (← expect " >= " *> fraction 10)
    (← expect " |" *> terms whole) (← expect " <= " *> integer 10) (← case) (← case)

/-- This takes its arguments together, so that the step is not parsed until it is asked for. -/
@[noinline] def stepAt (bytes : ByteArray) (start : Nat) (_ : Unit) : Option Step :=
  match (step <* expect "\n") bytes start with
  | .ok step _ => some step
  | .error .. => none

class Read (α : Type) where reader : Reader α

/-- With the instances inlined, the C compiler would take far longer. -/
@[noinline, nospecialize] def next {α} [Read α] : Reader α := Read.reader

instance : Read Nat := ⟨natural 16 <* expect " "⟩
instance : Read Rat := ⟨fraction 16 <* expect " "⟩
instance : Read Bool := ⟨do if ← skips "true " then return true else expect "false "; return false⟩
instance {α β} [Read α] [Read β] : Read (α × β) := ⟨return (← next, ← next)⟩
instance {α} [Read α] : Read (Option α) where
  reader := do if ← skips "none " then return none else expect "some "; some <$> next
instance {α} [Read α] : Read (List α) where
  reader := do
    let mut found := []
    for _ in [:← next] do found := (← next) :: found
    return found.reverse
instance : Read (Unit → Option Step) where
  reader := fun bytes start => .ok (stepAt bytes start) (endOf (· != 10) bytes start + 1)

instance : Read Range := ⟨return ⟨← next, ← next⟩⟩
instance : Read Column := ⟨return ⟨← next, ← next⟩⟩
instance : Read Row := ⟨return ⟨← next, ← next⟩⟩
instance : Read Model := ⟨return ⟨← next, ← next, ← next, ← next, ← next, ← next⟩⟩
instance : Read Vector := ⟨return ⟨← next, ← next⟩⟩
instance : Read Tree := ⟨return ⟨← next, ← next, ← next, ← next, ← next⟩⟩

@[nospecialize] def oneOf {α} : List (String × Reader α) → Reader α
  | [] => throw ()
  | (name, fields) :: others => do if ← skips (name ++ " ") then fields else oneOf others

instance : Read Sign where
  reader := oneOf
    [("lt", pure .lt), ("le", pure .le), ("eq", pure .eq), ("ge", pure .ge), ("gt", pure .gt)]
instance : Read Relation := ⟨return ⟨← next, ← next, ← next⟩⟩
instance : Read Implication := ⟨return ⟨← next, ← next, ← next⟩⟩

instance : Read Certificate where
  reader := oneOf [
    ("optimal", return .optimal (← next) (← next) (← next) (← next)),
    ("farkas", return .farkas (← next)),
    ("crossed", return .crossed (← next) (← next)),
    ("unbounded", return .unbounded (← next) (← next))]
instance : Read IntegerCertificate where
  reader := oneOf [
    ("optimal", return .optimal (← next) (← next) (← next)),
    ("infeasible", return .infeasible (← next)),
    ("unknown", return .unknown (← next) (← next))]
instance : Read Refutation where
  reader := oneOf [("sum", return .sum (← next) (← next)), ("tree", return .tree (← next) (← next))]
instance : Read Verdict where
  reader := oneOf [
    ("holds", return .holds (← next) (← next)),
    ("vacuous", return .vacuous (← next) (← next)),
    ("fails", return .fails (← next))]

/-- Read a subject and its certificate, and check the one against the other. -/
def checkNext : Reader Bool := oneOf [
  ("Certificate", return Certificate.check (← next) (← next)),
  ("IntegerCertificate", return IntegerCertificate.check (← next) (← next)),
  ("Verdict", return Verdict.check (← next) (← next))]

end ExactLP

/-- Print `accepted` or `rejected` for each case on standard input. -/
def main : IO UInt32 := do
  let bytes ← (← IO.getStdin).readBinToEnd
  let mut position := 0
  while position < bytes.size do
    match ExactLP.checkNext bytes position with
    | .ok verdict after =>
      IO.println (if verdict then "accepted" else "rejected")
      position := after
    | .error _ place =>
      IO.eprintln s!"cannot read the input at byte {place}"
      return 1
  return 0
