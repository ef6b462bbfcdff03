// The properties of OpenDSS's classes. Values without a name take them in this order, and so do abbreviations.

const DELIVERY = 'normamps emergamps faultrate pctperm repair basefreq'
const THERMAL = 'xscarray thermal n m flrise hsrise %loadloss %noloadloss normhkva emerghkva'
const WIRE = 'rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam'
const CABLE = `epsr inslayer diains diacable ${WIRE}`
const PROTECTION = 'monitoredobj monitoredterm switchedobj switchedterm'

/** "…" stands for properties that are not read. */
const IN_ORDER = {
  options: '… mode loadmult voltagebases basefrequency defaultbasefrequency',
  line: `bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho geometry units
    spacing wires earthmodel cncables tscables b1 b0 seasons ratings linetype ${DELIVERY}`,
  linecode: `nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps emergamps faultrate pctperm repair
    kron rg xg rho neutral b1 b0`,
  linegeometry:
    'nconds nphases cond wire x h units normamps emergamps reduce spacing wires cncable tscable cncables tscables',
  linespacing: 'nconds nphases x h units',
  wiredata: WIRE,
  cndata: `k diastrand gmrstrand rstrand ${CABLE}`,
  tsdata: `diashield tapelayer tapelap ${CABLE}`,
  transformer: `phases windings wdg bus conn kv kva tap %r rneut xneut buses conns kvs kvas taps xhl xht xlt ${THERMAL}
    sub maxtap mintap numtaps subname %imag ppm_antifloat %rs bank xfmrcode xrconst x12 x13 x23 leadlag … ${DELIVERY}`,
  xfmrcode: `phases windings wdg conn kv kva tap %r rneut xneut conns kvs kvas taps xhl xht xlt ${THERMAL}
    maxtap mintap numtaps %imag ppm_antifloat %rs x12 x13 x23`,
  autotrans: `phases windings wdg bus conn kv kva tap %r rdcohms core buses conns kvs kvas taps xhx xht xxt ${THERMAL}
    sub maxtap mintap numtaps subname %imag ppm_antifloat %rs … ${DELIVERY}`,
  regcontrol: 'transformer winding vreg band ptratio ctprim r x bus … tapwinding tapnum',
  load: `phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status class vminpu vmaxpu vminnorm
    vminemerg xfkva allocationfactor kva %mean %stddev cvrwatts cvrvars kwh kwhdays cfactor cvrcurve numcust zipv`,
  generator: 'phases bus1 kv kw pf kvar model … vpu maxkvar minkvar kva',
  pvsystem: 'phases bus1 kv irradiance pmpp %pmpp temperature pf conn kvar kva … controlmode',
  storage: 'phases bus1 kv conn kw kvar pf kva … kwrated state %discharge %charge controlmode',
  vsource: `bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 scantype sequence bus2
    z1 z0 z2 puz1 puz0 puz2 basemva`,
  reactor: `bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh ${DELIVERY}`,
  capacitor: `bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states ${DELIVERY}`,
  swtcontrol: 'switchedobj switchedterm action lock delay normal state',
  fuse: `${PROTECTION} fusecurve ratedcurrent delay action normal state`,
  recloser: `${PROTECTION} … action normal state`,
  relay: `${PROTECTION} … action normal state`,
}

const PROPERTIES = new Map(
  Object.entries(IN_ORDER).map(([type, names]) => [type, [...names.split(/\s+/), '…', 'enabled', 'like']]),
)

const OF_ANY_CLASS = ['…', 'enabled', 'like']

/** The property that a word sets: the one that it names or abbreviates, or else the one after `previous`. */
export function propertyFor(type: string, name?: string, previous?: string): string {
  const known = PROPERTIES.get(type) ?? OF_ANY_CLASS
  if (name !== undefined)
    return known.includes(name) ? name : (known.find((full) => full.startsWith(name)) ?? name)
  if (previous === undefined) return known[0]
  if (previous === '…' || !known.includes(previous)) return '…'
  return known[known.indexOf(previous) + 1] ?? '…'
}
