// Reloads the page when the file beside it announces another revision. A page
// opened from a disk may not fetch its neighbours, but it may run them as scripts.

const pollInterval = 500; // ms

const notice = document.getElementById("live");

function poll() {
  const script = document.createElement("script");
  const again = () => {
    script.remove();
    setTimeout(poll, pollInterval);
  };
  script.addEventListener("load", again);
  script.addEventListener("error", again);
  script.src = `${notice?.dataset.file}?${Date.now()}`;
  document.head.append(script);
}

window.addEventListener("talus-revision", (event) => {
  if (event instanceof CustomEvent && event.detail !== notice?.dataset.revision) {
    location.reload();
  }
});
poll();
