# cos 4(Psi4 - Psi2) and cos(5 Psi5 - 2 Psi2 - 3 Psi3), as scalar products across a gap.
region: ['A:eta=..-0.4', 'B:eta=0.4..']
correlator:
  c422ab: A{4} B{-2,-2}
  c422ba: B{4} A{-2,-2}
  c24: A{2,2} B{-2,-2}
  c42: A{4} B{-4}
  c523ab: A{5} B{-2,-3}
  c523ba: B{5} A{-2,-3}
  c2323: A{2,3} B{-2,-3}
  c52: A{5} B{-5}
result:
  cos42: (c422ab + c422ba) / 2 / (sqrt(c42) * sqrt(c24))
  cos523: (c523ab + c523ba) / 2 / (sqrt(c52) * sqrt(c2323))
