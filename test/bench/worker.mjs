const [moduleUrl, name, args] = process.argv.slice(2);
const module = await import(moduleUrl);
console.log(JSON.stringify((await module[name](...JSON.parse(args))) ?? null));
