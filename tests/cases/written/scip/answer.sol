objective value:                     29.5757575757576
route-1                              4.31818181818182 	(obj:3)
a+b                                  1.77272727272727 	(obj:2.5)
a->b                                -1.43939393939394 	(obj:-1)
ship[north,k[2]]                                   -1 	(obj:1)
e1                                                 -5 	(obj:-0.25)
