* ENCODING=ISO-8859-1
NAME          
ROWS
 N  obj1            
 L  cap-1           
 L  band[a,b]       
 E  link->2         
 G  floor           
COLUMNS
    route-1           obj1                                   -3
    route-1           cap-1                                   3
    route-1           band[a,b]                               1
    route-1           link->2                                 1
    a+b               obj1                                 -2.5
    a+b               cap-1                                   2
    a+b               band[a,b]                              -3
    a+b               floor                                   1
    a->b              obj1                                    1
    a->b              link->2                                 3
    a->b              floor                                   1
    ship[north,k[2]]  obj1                                   -1
    ship[north,k[2]]  cap-1                                  -1
    ship[north,k[2]]  link->2                                 1
    e1                obj1                                 0.25
    e1                band[a,b]                               1
    e1                floor                                  -1
    x.y               obj1                                    9
    x.y               cap-1                                   1
    unused            obj1              0
RHS
    rhs               obj1                                -10.5
    rhs               cap-1                                17.5
    rhs               band[a,b]                            -3.5
    rhs               link->2                                -1
    rhs               floor                                 0.5
RANGES
    rng               band[a,b]                             2.5
BOUNDS
 LO bnd               a+b                                    -2
 UP bnd               a+b                                     7
 FR bnd               a->b            
 MI bnd               ship[north,k[2]]
 UP bnd               ship[north,k[2]]                       -1
 LO bnd               e1                                     -5
 UP bnd               e1                                     -2
 UP bnd               unused                                  4
ENDATA
