\ A shop's rota that cannot be met. Staff work weekdays, Saturday, Sunday, or both weekend days.
Minimize
 people: weekday + sat_only + sun_only + both
Subject To
 saturday: sat_only + both >= 6
 sunday:   sun_only + both >= 4
 lockers:  weekday + sat_only + sun_only + both <= 20
 budget:   5 weekday + 2 sat_only + 2 sun_only + 3 both <= 42
Bounds
 weekday >= 5
 both <= 2
End
