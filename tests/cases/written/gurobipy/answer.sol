# Solution for model awkward
# Objective value = 2.9575757575757578e+01
route-1 4.3181818181818183e+00
a+b 1.7727272727272725e+00
a->b -1.4393939393939394e+00
ship[north,k[2]] -1
e1 -5
x.y 0
unused 0
Rgband[a,b] 2.5
