<script setup lang="ts">
defineProps<{ caption: string; rows: string[][] }>()
</script>

<template>
  <table class="figures">
    <caption class="hint">
      {{
        caption
      }}
    </caption>
    <thead>
      <tr>
        <th v-for="(title, column) in rows[0]" :key="column" scope="col">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(row, i) in rows.slice(1)" :key="i">
        <td v-for="(entry, column) in row" :key="column">{{ entry }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  border-collapse: collapse;
  font-size: 12px;
  user-select: text;
}

caption {
  padding-bottom: 4px;
  text-align: left;
}

th,
td {
  padding: 2px 0 2px 8px;
  text-align: right;
  white-space: nowrap;
}

:is(th, td):first-child {
  padding-left: 0;
  text-align: left;
}

th {
  border-bottom: 1px solid var(--line);
  color: var(--muted);
  font-weight: 500;
}
</style>
