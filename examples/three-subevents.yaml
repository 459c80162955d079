# c2{4} and v2{4} for a small system. Two jets cannot reach all three sub-events, so they add little to it.
region: ['A:eta=..-0.4', 'B:eta=0.4..', 'M:eta=-0.4..0.4']
correlator:
  fourMAB: M{2,2} A{-2} B{-2}
  twoMA: M{2} A{-2}
  twoMB: M{2} B{-2}
result:
  c24sub: narrow(fourMAB - 2*twoMA*twoMB)
  v24sub: (-c24sub)^(1/4)
