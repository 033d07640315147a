// The page is whole without this. It sorts and filters the failures, and unfolds what a link names.
function unfold() {
  const target = document.getElementById(location.hash.slice(1));
  const details = target && (target.matches('details') ? target : target.matches('.failure') &&
                             target.querySelector('details'));
  if (details) {
    details.open = true;
    target.hidden = false;
    target.scrollIntoView();
  }
}

function makeSortable(table) {
  const heads = [...table.tHead.rows[0].cells];
  heads.forEach((head, column) => {
    const button = document.createElement('button');
    button.append(...head.childNodes);
    head.append(button);
    button.onclick = () => {
      const sign = head.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      const key = body => body.rows[0].cells[column].dataset.key ?? body.rows[0].cells[column].textContent;
      heads.forEach(other => other.removeAttribute('aria-sort'));
      head.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      table.append(...[...table.tBodies].sort(
        (a, b) => sign * key(a).localeCompare(key(b), 'en', {numeric: true})));
    };
  });
}

function makeFilterable(table, filters) {
  const [search, status, count] = filters.children;
  filters.hidden = false;
  filters.oninput = filters.onchange = () => {
    const wanted = search.value.trim().toLowerCase();
    const bodies = [...table.tBodies];
    for (const body of bodies) {
      const text = [...body.rows[0].cells].map(cell => cell.textContent).join(' ').toLowerCase();
      const tags = [...body.querySelectorAll('.tag')].map(tag => tag.textContent);
      body.hidden = !text.includes(wanted) || (status.value !== '' && !tags.includes(status.value));
    }
    count.textContent = `${bodies.filter(body => !body.hidden).length} of ${bodies.length}`;
  };
}

const failureTable = document.getElementById('failures');
if (failureTable) {
  makeSortable(failureTable);
  makeFilterable(failureTable, document.getElementById('filters'));
}
addEventListener('hashchange', unfold);
unfold();
