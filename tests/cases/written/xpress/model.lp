\Written from user model (presolvestate=0x5c00e1)
\Names escaped using: @

\Problem name: noname                                                           
\FICO Xpress v9.9.1, Community, written 6:56:22, Dec 23, 2026

Maximize
__OBJ___: 10.5 + 3 route@2D1 + 2.5 a@2Bb - a@2D@3Eb + ship@5Bnorth,k@5B2@5D@5D
 - 0.25 e1 - 9 x.y + 0 unused

Subject To
cap@2D1: 3 route@2D1 + 2 a@2Bb - ship@5Bnorth,k@5B2@5D@5D + x.y <= 17.5 
band@5Ba,b@5D: route@2D1 - 3 a@2Bb + e1 <= -3.5 
          route@2D1 - 3 a@2Bb + e1 >= -6 
link@2D@3E2: route@2D1 + 3 a@2D@3Eb + ship@5Bnorth,k@5B2@5D@5D = -1 
floor: a@2Bb + a@2D@3Eb - e1 >= 0.5 

Bounds
-2 <= a@2Bb <= 7 
a@2D@3Eb free
-inf <= ship@5Bnorth,k@5B2@5D@5D <= -1 
-5 <= e1 <= -2 
unused <= 4 

End
