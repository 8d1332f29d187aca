* SCIP STATISTICS
*   Problem name     : awkward
*   Variables        : 7 (0 binary, 0 integer, 0 implicit integer, 7 continuous)
*   Constraints      : 4
NAME          awkward
OBJSENSE
  MAX
ROWS
 N  Obj 
 L  cap-1 
 L  band[a,b] 
 E  link->2 
 G  floor 
COLUMNS
    route-1           Obj                                      3  band[a,b]                                1 
    route-1           cap-1                                    3  link->2                                  1 
    a+b               cap-1                                    2  Obj                                    2.5 
    a+b               band[a,b]                               -3  floor                                    1 
    a->b              link->2                                  3  floor                                    1 
    a->b              Obj                                     -1 
    ship[north,k[2]]  cap-1                                   -1  link->2                                  1 
    ship[north,k[2]]  Obj                                      1 
    e1                Obj                                  -0.25  band[a,b]                                1 
    e1                floor                                   -1 
    x.y               Obj                                     -9  cap-1                                    1 
    unused            Obj                                      0 
RHS
    RHS               cap-1                                 17.5  band[a,b]                             -3.5 
    RHS               link->2                                 -1  floor                                  0.5 
    RHS               Obj                                  -10.5 
RANGES
    RANGE             band[a,b]                              2.5 
BOUNDS
 PL Bound             route-1                                    
 LO Bound             a+b                                     -2 
 UP Bound             a+b                                      7 
 FR Bound             a->b                                       
 MI Bound             ship[north,k[2]]                           
 UP Bound             ship[north,k[2]]                        -1 
 LO Bound             e1                                      -5 
 UP Bound             e1                                      -2 
 PL Bound             x.y                                        
 UP Bound             unused                                   4 
ENDATA