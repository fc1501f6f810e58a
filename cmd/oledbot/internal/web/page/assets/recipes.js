// Writes a message out as a shell command and as a Home Assistant action.

const quote = (text) => (/^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

export function shellCommand(broker, { display, topic, message, fileName }) {
  const words = ["mosquitto_pub", "-h", quote(broker.host)];
  if (broker.scheme.startsWith("ws")) words.push("-p", "1883"); // it cannot use the websocket port
  else if (broker.port) words.push("-p", broker.port);
  if (/^(ssl|tls|mqtts|tcps|mqtt\+ssl)$/.test(broker.scheme)) words.push("--cafile", "CA_FILE");
  if (broker.login) words.push("-u", "USER", "-P", "PASSWORD");
  words.push("-t", quote(`${broker.prefix}/${display}/${topic}`));
  words.push(...(fileName ? ["-f", quote(fileName)] : ["-m", quote(message)]));
  return words.join(" ");
}

// Home Assistant runs a payload as a template, so each brace that would open one is written as an expression.
const literal = (text) => JSON.stringify(text.replace(/\{(?=[{%#])/g, "{{ '{' }}"));

export function homeAssistantAction(broker, { display, topic, message }) {
  return ["action: mqtt.publish", "data:", `  topic: ${literal(`${broker.prefix}/${display}/${topic}`)}`, `  payload: ${literal(message)}`].join("\n");
}
