Maximize
 value: 2 a + 2 b
Subject To
 cap: 2 a + 2 b <= 3
General
 a b
End
