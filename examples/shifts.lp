\ Twelve hours need two people, but no two of these will work together. Halves of people would do.
Minimize
 staff: ann + bob + cy
Subject To
 apart_ab: ann + bob <= 1
 apart_bc: bob + cy <= 1
 apart_ac: ann + cy <= 1
 hours: 8 ann + 8 bob + 8 cy >= 12
Binary
 ann bob cy
End
