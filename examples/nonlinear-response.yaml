# The non-linear response chi422 in V4 = V4(linear) + chi422 * V2^2, across a gap.
region: ['A:eta=..-0.4', 'B:eta=0.4..']
correlator:
  c422ab: A{4} B{-2,-2}
  c422ba: B{4} A{-2,-2}
  c24: A{2,2} B{-2,-2}
result:
  chi422: (c422ab + c422ba) / 2 / c24
