<script lang="ts">
  import type { Role } from '../../src-main/formats/assemble/roles/roles'
  import type { TablePreview } from '../../src-main/formats/import/preview'

  interface Props {
    table: TablePreview
    rows: TablePreview['rows']
    onrole(column: number, role: Role | undefined, earlier: Role | undefined): void
  }

  let { table, rows, onrole }: Props = $props()

  const TITLES: Record<Role, string> = {
    id: 'Id',
    from: 'From node',
    to: 'To node',
    name: 'Name',
    lon: 'Longitude or x',
    lat: 'Latitude or y',
    geometry: 'Geometry (WKT)',
    region: 'Region',
    voltage: 'Voltage',
    weight: 'Weight',
    status: 'In service',
    construction: 'Under construction',
    tags: 'Tags',
    lon1: 'Longitude of the start',
    lat1: 'Latitude of the start',
    lon2: 'Longitude of the end',
    lat2: 'Latitude of the end',
    bus: 'At node',
    capacity: 'Capacity',
    load: 'Load',
    customers: 'Customers',
    source: 'Is a source',
    forming: 'Forms a grid',
    start: 'Outage start',
    start_date: 'Date of the start',
    start_time: 'Time of the start',
    end: 'Outage end',
    end_date: 'Date of the end',
    end_time: 'Time of the end',
    minutes: 'Outage duration',
    customer_minutes: 'Customer-minutes',
    cause: 'Cause',
    feeder: 'Feeder',
    substation: 'Substation',
    node: 'Failed node',
    line: 'Failed line',
  }

  const roleOf = (column: number): Role | undefined =>
    table.offered.find((role) => table.roles[role] === column)
</script>

<div>
  <table aria-label="Rows of {table.key}">
    <thead>
      <tr>
        <th scope="col" class="muted number">Row</th>
        {#each table.header as title, column (column)}
          <th scope="col">
            <select
              aria-label="Role of {title}"
              class:given={roleOf(column)}
              value={roleOf(column) ?? ''}
              disabled={table.holds === 'skipped'}
              onchange={({ currentTarget }) =>
                onrole(column, (currentTarget.value || undefined) as Role | undefined, roleOf(column))}
            >
              <option value="">{table.holds === 'log' ? 'Not used' : 'Attribute'}</option>
              {#each table.offered as role (role)}<option value={role}>{TITLES[role]}</option>{/each}
            </select>
            <p class="clipped">{title}</p>
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as { row, cells }, index (index)}
        <tr>
          <td class="muted number">{row || ''}</td>
          {#each table.header.keys() as column (column)}<td class="clipped">
              <bdi>{cells[column]}</bdi>
            </td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    flex: 1;
    min-height: 120px;
    overflow: auto;
    border: 1px solid var(--rule);
    border-radius: 6px;
  }
  table {
    border-spacing: 0;
  }
  th,
  td {
    max-width: 220px;
    padding: 3px 8px;
    border-bottom: 1px solid var(--rule);
    text-align: left;
  }
  th {
    position: sticky;
    top: 0;
    padding-top: 8px;
    background: var(--panel);
    vertical-align: bottom;
  }
  .number {
    text-align: right;
  }
  select {
    max-width: 150px;
    margin-bottom: 4px;
    color: var(--muted);
    font-weight: 400;
  }
  select.given {
    border-color: var(--accent);
    background: var(--chosen);
    color: var(--text);
  }
</style>
