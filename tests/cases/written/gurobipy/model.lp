\ Model awkward
\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  3 route-1 + 2.5 a+b - a->b + ship[north,k[2]] - 0.25 e1 - 9 x.y + 0 unused
   + 10.5 Constant
Subject To
 cap-1: 3 route-1 + 2 a+b - ship[north,k[2]] + x.y <= 17.5
 band[a,b]: route-1 - 3 a+b + e1 + Rgband[a,b] = -3.5
 link->2: route-1 + 3 a->b + ship[north,k[2]] = -1
 floor: a+b + a->b - e1 >= 0.5
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 -2 <= a+b <= 7
 a->b free
 -infinity <= ship[north,k[2]] <= -1
 -5 <= e1 <= -2
 unused <= 4
 Rgband[a,b] <= 2.5
 Constant = 1
End
