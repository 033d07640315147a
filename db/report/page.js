// The page is whole without this. It sorts, filters and copies, and unfolds what a link names.
function unfold() {
  const target = document.getElementById(location.hash.slice(1));
  const details = target && (target.matches('details') ? target : target.matches('.failure') &&
                             target.querySelector('details'));
  if (details) {
    details.open = true;
    if (target.hidden) {
      const filters = document.getElementById('filters');
      filters.children[0].value = filters.children[1].value = '';
      filters.oninput();
    }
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
    const words = search.value.toLowerCase().split(/\s+/);
    const bodies = [...table.tBodies];
    for (const body of bodies) {
      const text = [...body.rows[0].cells].map(cell => cell.textContent).join(' ').toLowerCase();
      const tags = [...body.querySelectorAll('.tag')].map(tag => tag.textContent);
      body.hidden = !words.every(word => text.includes(word)) ||
                    (status.value !== '' && !tags.includes(status.value));
    }
    count.textContent = `${bodies.filter(body => !body.hidden).length} of ${bodies.length}`;
  };
}

for (const command of document.querySelectorAll('.command')) {
  const button = document.createElement('button');
  button.textContent = 'Copy';
  button.onclick = () => {
    getSelection().selectAllChildren(command);
    navigator.clipboard?.writeText(command.textContent).then(() => button.textContent = 'Copied');
  };
  command.after(button);
}

const failureTable = document.getElementById('failures');
if (failureTable) {
  makeSortable(failureTable);
  makeFilterable(failureTable, document.getElementById('filters'));
}
addEventListener('hashchange', unfold);
unfold();
