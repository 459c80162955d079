# The correlator gamma = <cos(phi_a + phi_b - 2 Psi2)> for pairs of the same and of opposite charge.
# A third particle stands for the plane. Flow together with local conservation of charge also gives a deltaGamma.
region: ['plus:charge=+', 'minus:charge=-', 'A:eta=..-0.4', 'B:eta=0.4..']
correlator:
  bothPlus: plus{1,1} all{-2}
  bothMinus: minus{1,1} all{-2}
  opposite: plus{1} minus{1} all{-2}
  c22: A{2} B{-2}
result:
  gammaSame: (bothPlus + bothMinus) / 2 / sqrt(c22)
  gammaOpposite: opposite / sqrt(c22)
  deltaGamma: gammaOpposite - gammaSame
