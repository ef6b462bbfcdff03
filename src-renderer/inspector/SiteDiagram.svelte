<script lang="ts">
  import { SYMBOL_NAMES, symbolPath } from '../../src-main/results/map/feeders/symbols'
  import { colourOf } from '../../src-main/results/palette'
  import { formatNumber } from '../../src-main/results/sentences/phrases'
  import type { EndDevice, Site, SiteBranch } from '../../src-main/workspace/protocol'
  import { selection } from '../state/selection.svelte'
  import { theme } from '../state/theme.svelte'

  let { site, node }: { site: Site; node: number } = $props()

  const WIDTH = 234
  const HEADING = 18
  const ROW = 14
  const GAP = 16

  const lane = $derived(Math.min(22, 96 / Math.max(1, site.ties.length)))
  /** The lines that leave start further to the right, to leave room for their devices. */
  const stub = $derived(
    site.buses.some(({ feeders }) => feeders.some(({ ends }) => ends[0].device !== 'none')) ? 16 : 0,
  )
  const indent = $derived(8 + lane * site.ties.length)
  /** Each bus is a bar, with a row under it for each line that leaves the site. */
  const tops = $derived.by(() => {
    const found = [HEADING]
    for (const [i, { feeders }] of site.buses.entries())
      found.push(found[i] + HEADING + Math.max(1, feeders.length) * ROW + GAP)
    return found
  })

  function colourFor({ loadingPct, inService }: SiteBranch): string {
    if (!inService) return 'var(--muted)'
    if (loadingPct > 100) return colourOf('red', theme.current)
    return loadingPct > 80 ? colourOf('orange', theme.current) : 'var(--text)'
  }

  const megawatts = (mw: number): string =>
    Number.isNaN(mw) ? '' : `${formatNumber(Math.abs(mw), Math.abs(mw) < 10 ? 1 : 0)} MW`
  const branchLabel = (what: string, { mw, loadingPct, inService }: SiteBranch): string =>
    [what, inService ? megawatts(mw) : 'out of service', loadingPct >= 0 && `${formatNumber(loadingPct, 1)}%`]
      .filter(Boolean)
      .join(', ')
  const shortened = (text: string, pixels: number): string =>
    text.length * 6.6 > pixels ? `${text.slice(0, Math.max(1, pixels / 6.6 - 1))}…` : text
  /** Arrowheads for a flow. A positive flow leaves the site to the right, or runs down a tie. */
  const feederArrow = (mw: number, y: number): string =>
    mw > 0 ? `M${indent + stub + 10} ${y}l5 3l-5 3z` : `M${indent + stub + 13} ${y}l-5 3l5 3z`
  const tieArrow = (mw: number, x: number, bottom: number): string =>
    mw > 0 ? `M${x - 3} ${bottom - 12}l3 5l3 -5z` : `M${x - 3} ${bottom - 6}l3 -5l3 5z`

  function select({ line }: SiteBranch): void {
    selection.selected = { nodes: [], lines: [line] }
  }

  function selectOnEnter({ key }: KeyboardEvent, branch: SiteBranch): void {
    if (key === 'Enter') select(branch)
  }
</script>

{#snippet deviceSymbol({ device, isOpen }: EndDevice, x: number, y: number, angle: number)}
  {#if device !== 'none'}
    <path
      d={symbolPath(device, { x, y, angle }, 3.6)}
      fill={isOpen ? 'var(--paper)' : 'var(--text)'}
      stroke="var(--text)"
    >
      <title>{SYMBOL_NAMES[device]}, {isOpen ? 'open' : 'closed'}</title>
    </path>
  {/if}
{/snippet}

<svg
  width={WIDTH}
  height={tops[site.buses.length] - HEADING - GAP + 4}
  role="group"
  aria-label="Single-line diagram"
>
  {#each site.buses as { node: bus, label, kv, vmPu, generates, draws, feeders }, i (bus)}
    {@const y = tops[i]}
    {@const heading = [kv > 0 ? `${formatNumber(kv)} kV` : label, vmPu > 0 && `${formatNumber(vmPu, 3)} pu`]
      .filter(Boolean)
      .join(' · ')}
    <line
      x1="0"
      x2={WIDTH}
      y1={y}
      y2={y}
      stroke={bus === node ? 'var(--accent)' : 'var(--text)'}
      stroke-width="3.5"
    >
      <title>{label}</title>
    </line>
    <text x={indent} y={y - 6} font-weight="600">{shortened(heading, WIDTH - indent - 36)}</text>
    {#if generates}
      <g>
        <title>Generation</title><path d="M{WIDTH - 8} {y}v-4" stroke="var(--text)" /><circle
          cx={WIDTH - 8}
          cy={y - 10}
          r="6"
          fill="none"
          stroke="var(--text)"
        /><text x={WIDTH - 8} y={y - 7} text-anchor="middle" font-size="8">G</text>
      </g>
    {/if}
    {#if draws}
      <path d="M{WIDTH - 26} {y}v-8h-4l4-7 4 7h-4" fill="var(--text)" stroke="var(--text)">
        <title>Load</title>
      </path>
    {/if}
    {#each feeders as feeder, row (feeder.line)}
      {@const rowY = y + ROW * (row + 1)}
      {@const flow = feeder.inService ? megawatts(feeder.mw) : 'off'}
      <g
        role="button"
        tabindex="0"
        aria-label={branchLabel(`Line to ${feeder.label}`, feeder)}
        onclick={() => select(feeder)}
        onkeydown={(event) => selectOnEnter(event, feeder)}
      >
        <title>{branchLabel(`Line to ${feeder.label}`, feeder)}</title>
        <path
          d="M{indent + 2} {y}V{rowY - 3}h{12 + stub}"
          fill="none"
          stroke={colourFor(feeder)}
          stroke-dasharray={feeder.inService ? undefined : '2 2'}
        />
        {#if Math.abs(feeder.mw) > 0.05}<path
            d={feederArrow(feeder.mw, rowY - 6)}
            fill={colourFor(feeder)}
          />{/if}
        {@render deviceSymbol(feeder.ends[0], indent + 13, rowY - 3, 0)}
        <text x={indent + stub + 18} y={rowY}>
          {shortened(feeder.label, WIDTH - indent - stub - 24 - 6.2 * flow.length)}
        </text>
        <text x={WIDTH} y={rowY} text-anchor="end" class="flow">{flow}</text>
      </g>
    {/each}
  {/each}
  {#each site.ties as tie, i (tie.line)}
    {@const x = 4 + lane * (i + 0.5)}
    {@const [top, bottom] = [tops[tie.upper], tops[tie.lower]]}
    {@const isTransformer = Math.abs(site.buses[tie.upper].kv - site.buses[tie.lower].kv) > 0}
    {@const label = branchLabel(isTransformer ? 'Transformer' : 'Coupler', tie)}
    <g
      role="button"
      tabindex="0"
      aria-label={label}
      stroke={colourFor(tie)}
      stroke-width="1.3"
      onclick={() => select(tie)}
      onkeydown={(event) => selectOnEnter(event, tie)}
    >
      <title>{label}</title>
      <line x1={x} x2={x} y1={top} y2={bottom} stroke-dasharray={tie.inService ? undefined : '2 2'} />
      {#each [top, bottom] as y (y)}<circle cx={x} cy={y} r="3" fill={colourFor(tie)} />{/each}
      {@render deviceSymbol(tie.ends[0], x, top + 10, Math.PI / 2)}
      {@render deviceSymbol(tie.ends[1], x, bottom - 10, Math.PI / 2)}
      {#if isTransformer}
        <circle cx={x} cy={bottom - 26} r="5" fill="var(--paper)" />
        <circle cx={x} cy={bottom - 20} r="5" fill="var(--paper)" fill-opacity="0.6" />
      {/if}
      {#if Math.abs(tie.mw) > 0.05}
        <path d={tieArrow(tie.mw, x, bottom)} fill={colourFor(tie)} />
        {#if lane >= 16}<text {x} y={bottom - 34} text-anchor="middle" class="tie">
            {formatNumber(Math.abs(tie.mw), 0)}
          </text>{/if}
      {/if}
    </g>
  {/each}
</svg>

<style>
  svg {
    flex: none;
    font-size: 10.5px;
  }
  text {
    fill: var(--text);
    stroke: none;
  }
  .flow {
    fill: var(--muted);
  }
  .tie {
    font-size: 9px;
    paint-order: stroke;
    stroke: var(--paper);
    stroke-width: 3px;
  }
  [role='button'] {
    cursor: pointer;
  }
</style>
