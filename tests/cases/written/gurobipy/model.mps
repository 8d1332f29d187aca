NAME awkward
OBJSENSE MAX
ROWS
 N  OBJ
 L  cap-1   
 E  band[a,b]
 E  link->2 
 G  floor   
COLUMNS
    route-1   OBJ       3
    route-1   cap-1     3
    route-1   band[a,b]  1
    route-1   link->2   1
    a+b       OBJ       2.5
    a+b       cap-1     2
    a+b       band[a,b]  -3
    a+b       floor     1
    a->b      OBJ       -1
    a->b      link->2   3
    a->b      floor     1
    ship[north,k[2]]  OBJ       1
    ship[north,k[2]]  cap-1     -1
    ship[north,k[2]]  link->2   1
    e1        OBJ       -0.25
    e1        band[a,b]  1
    e1        floor     -1
    x.y       OBJ       -9
    x.y       cap-1     1
    unused    OBJ       0
    Rgband[a,b]  band[a,b]  1
RHS
    RHS1      OBJ       -10.5
    RHS1      cap-1     17.5
    RHS1      band[a,b]  -3.5
    RHS1      link->2   -1
    RHS1      floor     0.5
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 LO BND1      a+b       -2
 UP BND1      a+b       7
 FR BND1      a->b    
 MI BND1      ship[north,k[2]]
 UP BND1      ship[north,k[2]]  -1
 LO BND1      e1        -5
 UP BND1      e1        -2
 UP BND1      unused    4
 UP BND1      Rgband[a,b]  2.5
ENDATA
