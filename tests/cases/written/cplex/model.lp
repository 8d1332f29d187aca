\ENCODING=ISO-8859-1
\Problem name: 

Maximize
 obj1: 3 routem1#0 + 2.5 apb#1 - amgb#2 + ship(north,k(2))#3 - 0.25 _e1#4
       - 9 x.y#5 + 0 unused#6 + 10.5
Subject To
 capm1#0:     3 routem1#0 + 2 apb#1 - ship(north,k(2))#3 + x.y#5 <= 17.5
 band(a,b)#1: routem1#0 - 3 apb#1 + _e1#4 - Rgband(a,b)#1  = -6
 linkmg2#2:   routem1#0 + 3 amgb#2 + ship(north,k(2))#3  = -1
 floor#3:     apb#1 + amgb#2 - _e1#4 >= 0.5
Bounds
-2 <= apb#1 <= 7
      amgb#2 Free
 -Inf <= ship(north,k(2))#3 <= -1
-5 <= _e1#4 <= -2
 0 <= unused#6 <= 4
 0 <= Rgband(a,b)#1 <= 2.5
End
