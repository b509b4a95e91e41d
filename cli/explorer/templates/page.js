function setOnPage(changes) {
  for (const [id, key, value] of changes) {
    const element = document.getElementById(id);
    if (key in element) element[key] = value;
    else element.setAttribute(key, value);
  }
}

// Late, since browsers refuse more than a few changes of the address in a second.
let addressTimer;
function setAddress(address) {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", address), 150);
}
