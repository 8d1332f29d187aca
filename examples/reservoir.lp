\ A pump of 1 an hour cannot raise the level from 5 to 30 in a day.
Minimize
 last: level(24)
Subject To
 balance(1): level(1) - start - pump(1) = 0
 balance(2): level(2) - level(1) - pump(2) = 0
 balance(3): level(3) - level(2) - pump(3) = 0
 balance(4): level(4) - level(3) - pump(4) = 0
 balance(5): level(5) - level(4) - pump(5) = 0
 balance(6): level(6) - level(5) - pump(6) = 0
 balance(7): level(7) - level(6) - pump(7) = 0
 balance(8): level(8) - level(7) - pump(8) = 0
 balance(9): level(9) - level(8) - pump(9) = 0
 balance(10): level(10) - level(9) - pump(10) = 0
 balance(11): level(11) - level(10) - pump(11) = 0
 balance(12): level(12) - level(11) - pump(12) = 0
 balance(13): level(13) - level(12) - pump(13) = 0
 balance(14): level(14) - level(13) - pump(14) = 0
 balance(15): level(15) - level(14) - pump(15) = 0
 balance(16): level(16) - level(15) - pump(16) = 0
 balance(17): level(17) - level(16) - pump(17) = 0
 balance(18): level(18) - level(17) - pump(18) = 0
 balance(19): level(19) - level(18) - pump(19) = 0
 balance(20): level(20) - level(19) - pump(20) = 0
 balance(21): level(21) - level(20) - pump(21) = 0
 balance(22): level(22) - level(21) - pump(22) = 0
 balance(23): level(23) - level(22) - pump(23) = 0
 balance(24): level(24) - level(23) - pump(24) = 0
 target: level(24) >= 30
Bounds
 start = 5
 pump(1) <= 1
 pump(2) <= 1
 pump(3) <= 1
 pump(4) <= 1
 pump(5) <= 1
 pump(6) <= 1
 pump(7) <= 1
 pump(8) <= 1
 pump(9) <= 1
 pump(10) <= 1
 pump(11) <= 1
 pump(12) <= 1
 pump(13) <= 1
 pump(14) <= 1
 pump(15) <= 1
 pump(16) <= 1
 pump(17) <= 1
 pump(18) <= 1
 pump(19) <= 1
 pump(20) <= 1
 pump(21) <= 1
 pump(22) <= 1
 pump(23) <= 1
 pump(24) <= 1
End
