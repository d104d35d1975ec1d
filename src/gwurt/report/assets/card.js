// Choosing a station: by a link to #station-N, or on the map.
const NEAR_PIXELS = 16;

function fillTests(card, row) {
  for (const line of card.querySelectorAll("[data-trend]")) {
    const [lags, cells] = details().tests[line.dataset.trend][row];
    line.querySelector("[data-lags]").textContent = lags;
    line.querySelectorAll(".test").forEach((cell, index) => {
      const [statistic, marks, pvalue, bootstrap] = cells[index];
      const parts = { statistic, marks, pvalue, bootstrap };
      cell.querySelectorAll("[data-part]").forEach((node) => (node.textContent = parts[node.dataset.part]));
      cell.classList.toggle("shaded", marks.includes("■"));
    });
  }
}

function makeCard(row) {
  const card = filledTemplate("card-template", row);
  card.id = `station-${row}`;
  if (textOf("trend", row)) fillTests(card, row);
  document.getElementById("chosen").replaceChildren(card);
  document.getElementById("choose-hint").hidden = true;
  const colour = document.querySelector(`#symbol-${textOf("symbol", row)} path`).getAttribute("stroke");
  drawChart(card.querySelector(".chart"), row, colour);
  return card;
}

function showStationInAddress() {
  const row = Number(location.hash.match(/^#station-(\d+)$/)?.[1]);
  if (!(row < stations.count)) return;
  const card = document.getElementById(`station-${row}`) ?? makeCard(row);
  card.scrollIntoView();
  card.focus({ preventScroll: true });
}

function stationNear(event) {
  const { left, bottom, width, height } = event.target.getBoundingClientRect();
  const { x: across, y: up } = stations.numbers;
  let [nearest, least] = [null, NEAR_PIXELS];
  across.forEach((x, row) => {
    const distance = Math.hypot(left + x * width - event.clientX, bottom - up[row] * height - event.clientY);
    if (x !== null && distance < least) [nearest, least] = [row, distance];
  });
  return nearest;
}

const mapImage = document.querySelector(".map img");
mapImage?.addEventListener("mousemove", (event) => {
  const row = stationNear(event);
  mapImage.style.cursor = row === null ? "" : "pointer";
  mapImage.title = row === null ? "" : `${textOf("name", row)}\n${textOf("verdict", row)}`;
});
mapImage?.addEventListener("click", (event) => {
  const row = stationNear(event);
  if (row === null) return;
  location.hash = `station-${row}`;
  showStationInAddress(); // the address may have been this already
});
addEventListener("hashchange", showStationInAddress);
showStationInAddress();
