// This browser remembers its last study, and offers it to a visit that has nothing yet.
const LAST_STUDY = "kbcl last study";

export default function ({ data, parentElement }) {
  parentElement.querySelector(".kbcl-resume")?.remove();
  let last;
  try {
    if (data.hasWork) localStorage.setItem(LAST_STUDY, data.token);
    if (localStorage.getItem(LAST_STUDY) === data.gone) localStorage.removeItem(LAST_STUDY);
    last = localStorage.getItem(LAST_STUDY);
  } catch {
    return; // storage is switched off, and the address still leads back
  }
  if (!last || last === data.token) return;
  const link = document.createElement("a");
  link.className = "kbcl-resume";
  link.href = `?visit=${encodeURIComponent(last)}`;
  link.textContent = "Go on with your last study";
  parentElement.append(link);
}
