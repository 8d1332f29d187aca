\ Move one histogram onto another. Each was divided by its total in floats.
Minimize
 work: x12 + 2 x13 + x21 + x23 + 2 x31 + x32
Subject To
 from1: x11 + x12 + x13 = 0.3333333333333333
 from2: x21 + x22 + x23 = 0.3333333333333333
 from3: x31 + x32 + x33 = 0.3333333333333333
 to1: x11 + x21 + x31 = 0.5
 to2: x12 + x22 + x32 = 0.25
 to3: x13 + x23 + x33 = 0.25
End
