// Paper is narrower than the screen, and gets every machine's job list.

function setPrinting(isOn) {
  paper.isOn = isOn;
  if (!isOn) document.body.classList.remove("jobs-only");
  showJobLists(view.schedule, isOn);
  drawAll();
}

function connectPrinting() {
  window.addEventListener("beforeprint", () => setPrinting(true));
  window.addEventListener("afterprint", () => setPrinting(false));
  byId("print-jobs").addEventListener("click", () => {
    document.body.classList.add("jobs-only");
    window.print();
  });
}
