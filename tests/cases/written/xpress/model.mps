* FICO Xpress v9.9.1, Community, written 6:56:22, Dec 23, 2026
* Written from user model (presolvestate=0x5c00e1)
NAME          noname
OBJSENSE  MAXIMIZE
ROWS
 N  __OBJ___        
 L  cap-1           
 L  band[a,b]       
 E  link->2         
 G  floor           
COLUMNS
    route-1           __OBJ___          3
    route-1           cap-1             3
    route-1           band[a,b]         1
    route-1           link->2           1
    a+b               __OBJ___          2.5
    a+b               cap-1             2
    a+b               band[a,b]         -3
    a+b               floor             1
    a->b              __OBJ___          -1
    a->b              link->2           3
    a->b              floor             1
    ship[north,k[2]]  __OBJ___          1
    ship[north,k[2]]  cap-1             -1
    ship[north,k[2]]  link->2           1
    e1                __OBJ___          -0.25
    e1                band[a,b]         1
    e1                floor             -1
    x.y               __OBJ___          -9
    x.y               cap-1             1
    unused            __OBJ___          0
RHS
    RHS00001          __OBJ___          -10.5
    RHS00001          cap-1             17.5
    RHS00001          band[a,b]         -3.5
    RHS00001          link->2           -1
    RHS00001          floor             0.5
RANGES
    RNG00001          band[a,b]         2.5
BOUNDS
 UP BND00001          a+b               7
 LO BND00001          a+b               -2
 FR BND00001          a->b            
 UP BND00001          ship[north,k[2]]  -1
 MI BND00001          ship[north,k[2]]
 UP BND00001          e1                -2
 LO BND00001          e1                -5
 UP BND00001          unused            4
ENDATA
