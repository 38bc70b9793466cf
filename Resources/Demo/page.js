const sounds = [...document.querySelectorAll("audio")];

function clock(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

// Every sound is the same four bars, so the same share of its length is the same beat.
function takeOver(sound) {
  for (const other of sounds.filter(other => other !== sound && !other.paused)) {
    if (sound.duration && other.duration)
      sound.currentTime = sound.duration * other.currentTime / other.duration;
    other.pause();
  }
}

for (const sound of sounds) {
  const card = sound.closest("article");
  const [button, slider, time, title, text] = ["button", "input", "time", "h3", "p"].map(tag => card.querySelector(tag));

  function show() {
    card.classList.toggle("playing", !sound.paused);
    button.setAttribute("aria-label", `${sound.paused ? "Play" : "Pause"} ${title.textContent}`);
    if (sound.error) {
      card.classList.add("failed");
      text.textContent = `${sound.getAttribute("src")} cannot be played. Run ./run demo again.`;
      button.disabled = slider.disabled = true;
    } else if (sound.duration) {
      slider.max = sound.duration;
      slider.value = sound.currentTime;
      time.textContent = `${clock(sound.currentTime)} / ${clock(sound.duration)}`;
      slider.setAttribute("aria-valuetext", clock(sound.currentTime));
    }
  }

  function follow() {
    slider.value = sound.currentTime;
    if (!sound.paused)
      requestAnimationFrame(follow);
  }

  function toggle() {
    if (!sound.paused)
      return sound.pause();
    takeOver(sound);
    sound.play().catch(show);
  }

  for (const event of ["loadedmetadata", "play", "pause", "timeupdate", "error"])
    sound.addEventListener(event, show);
  sound.addEventListener("play", () => takeOver(sound)); // media keys do not go through the button
  sound.addEventListener("play", follow);
  sound.addEventListener("ended", () => sound.currentTime = 0);
  button.addEventListener("click", toggle);
  slider.addEventListener("input", () => sound.currentTime = slider.value);
  card.addEventListener("keydown", event => {
    const seconds = {ArrowLeft: -1, ArrowRight: 1}[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey)
      return;
    if (seconds)
      sound.currentTime += seconds;
    else if (event.key === " " && event.target === slider)
      toggle();
    else
      return;
    event.preventDefault();
  });
  show();
}
