/** The command line's flags, so that a message names one only where it exists. A test keeps the list true. */
export const FLAGS: ReadonlySet<string> = new Set(
  `abstain alpha anchor anchor-after anchor-rule anchors audit backend batch-size budget chain checkpoint
  checkpoint-every data decimal depth depth-cost directed direction dropout edge-features edge-model edges
  encoding ensemble epochs estimate-accuracy exit exit-every exit-weights experiments false-alarms
  false-discoveries features flag-by format frozen group head hyperedges importance input-dropout journal json
  level list lock-seconds lr mc-dropout memory method metric model neighbours nested never-empty noise norm out
  patience pooling progress queue radius randomised raw readout-dropout readout-width report residual risk
  risk-coverage save scaling schedule score seed seeds set-size shards split suite target task threads tolerance
  trials vary violation walk-steps weight weight-decay width width-cost withhold`.split(/\s+/),
);
