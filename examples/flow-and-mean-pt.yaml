# The correlation coefficient of v2^2 and an event's mean pt. The flow is taken on the two sides, and pt between them.
region: ['A:eta=..-0.4', 'B:eta=0.4..', 'M:eta=-0.4..0.4']
correlator:
  c22: A{2} B{-2}
  c24: A{2,2} B{-2,-2}
  meanPt: M{0*pt}
  ptPairs: M{0*pt,0*pt}
  c22pt: A{2} B{-2} M{0*pt}
result:
  covariance: narrow(c22pt - c22*meanPt)
  flowVariance: narrow(c24 - c22^2)
  ptVariance: narrow(ptPairs - meanPt^2)
  rho: covariance / (sqrt(flowVariance) * sqrt(ptVariance))
