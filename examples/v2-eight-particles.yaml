# v2{8}, from the cumulant of eight particles.
correlator:
  two: all{2,-2}
  four: all{2,2,-2,-2}
  six: all{2,2,2,-2,-2,-2}
  eight: all{2,2,2,2,-2,-2,-2,-2}
result:
  c28: narrow(eight - 16*six*two - 18*four^2 + 144*four*two^2 - 144*two^4)
  v28: (-c28 / 33)^(1/8)
