\ Whole boxes only. Rounding the relaxation's answer, (2.25, 3.75), does not give the best.
Maximize
 profit: 5 small + 8 large
Subject To
 space: small + large <= 6
 weight: 5 small + 9 large <= 45
General
 small large
End
