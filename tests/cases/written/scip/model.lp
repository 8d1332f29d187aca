\ SCIP STATISTICS
\   Problem name     : awkward
\   Variables        : 7 (0 binary, 0 integer, 0 implicit integer, 7 continuous)
\   Constraints      : 4
Maximize
 Obj: +3 route-1 +2.5 a+b -1 a->b +1 ship[north,k[2]] -0.25 e1 -9 x.y +10.5
Subject to
 cap-1: +3 route-1 +2 a+b -1 ship[north,k[2]] +1 x.y <= +17.5
 band[a,b]_lhs: +1 route-1 -3 a+b +1 e1 >= -6
 band[a,b]_rhs: +1 route-1 -3 a+b +1 e1 <= -3.5
 link->2: +1 route-1 +3 a->b +1 ship[north,k[2]] = -1
 floor: +1 a+b +1 a->b -1 e1 >= +0.5
Bounds
 -2 <= a+b <= 7
 a->b free
 -inf <= ship[north,k[2]] <= -1
 -5 <= e1 <= -2
 0 <= unused <= 4
End
