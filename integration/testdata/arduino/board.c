/*
 * board MCU FIRMWARE.hex BOOTLOADER.hex PORT RECORD
 *
 * An Arduino at 16 MHz on simavr, behind a pty that PORT links to, with panels that answer at 0x3C and 0x3D.
 * Its I2C writes, and on an ATmega328P its pins D2 to D13, go to RECORD in the form of ../kernel/rec.c.
 *
 * Bytes enter the UART at 57600 baud in simulated time. A busy host can lengthen a wait in RECORD, but
 * not shorten one: see enqueue. Opening the port resets the chip, as DTR does.
 * SIGUSR1 presses reset. SIGUSR2 closes or opens a switch from D2 to ground.
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include <simavr/avr_twi.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>

enum { MICROSECOND = 16, MILLISECOND = 1000 * MICROSECOND, SERIAL_BYTE = 1000 * MILLISECOND / 5760 }; /* in cycles */
enum { DDRB = 0x24, PORTB, PIND = 0x29, DDRD, PORTD, MCUSR = 0x54, TWBR = 0xB8, TWSR, TWAR, TWDR, TWCR, UCSR0A = 0xC0, UBRR0L = 0xC4 };
enum { PANEL = 0x3C };

static avr_t *avr;
static FILE *record;
static volatile sig_atomic_t reset_pressed, grounded;

/* Time, in cycles */

static uint64_t wall_at_start, skipped, last_traffic;

static uint64_t wall(void)
{
	struct timespec t;

	clock_gettime(CLOCK_MONOTONIC, &t);
	return (t.tv_sec * 1000000ull + t.tv_nsec / 1000) * MICROSECOND - wall_at_start;
}

static uint64_t now(void)
{
	return skipped + avr->cycle;
}

/* The doubt of the last byte delivered, and the greatest since the last note. See enqueue. */
static uint64_t doubt, greatest_doubt;

/* note_time is now, plus all the time by which bytes may have been stamped too early. */
static unsigned long long note_time(void)
{
	static uint64_t added;

	added += greatest_doubt;
	greatest_doubt = doubt;
	return (now() + added) / MICROSECOND;
}

#define NOTE(format, ...) fprintf(record, "%llu 0 " format "\n", note_time(), ##__VA_ARGS__)

static void reset_chip(void)
{
	uint64_t before = now();

	avr_reset(avr);
	skipped = before - avr->cycle;
}

/* The serial port */

enum { OPENED = -1, CLOSED = -2, QUEUE_SIZE = 1 << 20 };

static int pty;
static _Atomic bool port_is_open;
static struct { uint64_t at, doubt; int byte; } queue[QUEUE_SIZE];
static _Atomic unsigned queued;
static unsigned delivered;
static _Atomic uint64_t seen_empty; /* when the port last had nothing to read; the simulation stays behind it */

/*
 * A byte was written at some moment since the port was seen empty. It is stamped with the earliest,
 * so no wait starts late. If a busy host kept this thread away, the byte's doubt is for how long.
 * The record's clock gains that much, so no wait ends early.
 */
static void enqueue(int byte)
{
	enum { ON_TIME = 3 * MILLISECOND };
	uint64_t away = wall() - seen_empty;

	queue[queued % QUEUE_SIZE].at = seen_empty;
	queue[queued % QUEUE_SIZE].doubt = away > ON_TIME ? away : 0;
	queue[queued % QUEUE_SIZE].byte = byte;
	queued++;
}

/* A pty keeps unread bytes for the next opener. A serial port does not. */
static void drop_unread(void)
{
	int far = open(ptsname(pty), O_RDWR | O_NOCTTY);

	tcflush(far, TCIFLUSH);
	close(far);
}

static void *read_port(void *unused)
{
	for (;;) {
		struct pollfd state = { pty, POLLIN };
		uint8_t bytes[4096];

		poll(&state, 1, 1);
		bool hung_up = state.revents & POLLHUP;
		if (!port_is_open && !hung_up) {
			port_is_open = true;
			enqueue(OPENED);
		}
		uint64_t looked = wall();
		int count = read(pty, bytes, sizeof(bytes));
		for (int i = 0; i < count; i++)
			enqueue(bytes[i]);
		if (count > 0)
			continue;
		seen_empty = looked;
		if (!hung_up)
			continue;
		if (port_is_open) {
			port_is_open = false;
			enqueue(CLOSED);
			drop_unread();
		}
		usleep(2000);
	}
}

static void write_port(avr_irq_t *irq, uint32_t value, void *unused)
{
	uint8_t byte = value;

	last_traffic = now();
	if (port_is_open && write(pty, &byte, 1) < 0)
		perror("the host lost a byte");
}

static void open_port(const char *link)
{
	struct termios settings;

	pty = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	grantpt(pty);
	unlockpt(pty);
	tcgetattr(pty, &settings);
	cfmakeraw(&settings);
	tcsetattr(pty, TCSANOW, &settings);
	drop_unread(); /* a pty shows a hang-up only once it has been opened */
	if (symlink(ptsname(pty), link)) {
		perror(link);
		exit(1);
	}
}

/* deliver passes the next byte to the UART, once it has had time to cross the wire. */
static void deliver(avr_irq_t *receiver, bool in_reset)
{
	static uint64_t wire_free;

	if (delivered == queued || now() < wire_free || now() < queue[delivered % QUEUE_SIZE].at)
		return;
	doubt = queue[delivered % QUEUE_SIZE].doubt;
	greatest_doubt = doubt > greatest_doubt ? doubt : greatest_doubt;
	int byte = queue[delivered++ % QUEUE_SIZE].byte;
	if (byte == OPENED || byte == CLOSED) {
		NOTE("mark %s", byte == OPENED ? "opened" : "closed");
		reset_pressed |= byte == OPENED;
		return;
	}
	last_traffic = now();
	wire_free = (now() - wire_free < 64 ? wire_free : now()) + SERIAL_BYTE;
	/* Most bootloaders listen at 115200 baud, and so hear noise. */
	bool too_fast = (avr->data[UBRR0L] + 1) * (avr->data[UCSR0A] & 2 ? 8 : 16) < 200;
	if (!in_reset)
		avr_raise_irq(receiver, too_fast ? 0x86 : byte);
}

/* I2C. simavr's own is ten times too fast. */

enum { TWINT = 0x80, TWSTA = 0x20, TWSTO = 0x10, TWEN = 0x04 };
enum { STOPPED = 0, STARTED = 0x08, ADDRESS_ACK = 0x18, ADDRESS_NAK = 0x20, DATA_ACK = 0x28 };

static avr_twi_t *twi;

static avr_cycle_count_t finish_step(avr_t *unused, avr_cycle_count_t when, void *status)
{
	if ((long)status == STOPPED) {
		avr->data[TWCR] &= ~TWSTO;
	} else {
		avr->data[TWSR] = (avr->data[TWSR] & 3) | (long)status;
		avr_raise_interrupt(avr, &twi->twi);
	}
	return 0;
}

static void write_data(avr_t *unused, avr_io_addr_t reg, uint8_t value, void *param)
{
	avr->data[TWDR] = value;
}

static void write_control(avr_t *unused, avr_io_addr_t reg, uint8_t value, void *param)
{
	static long status;
	static int address, length;
	static char hex[1024];
	int bits = 9;

	avr->data[TWCR] = (value & ~TWINT) | (value & TWINT ? 0 : avr->data[TWCR] & TWINT);
	if (!(value & TWINT) || !(value & TWEN))
		return;
	avr_clear_interrupt(avr, &twi->twi);
	avr->data[TWCR] &= ~TWINT;
	if (value & (TWSTO | TWSTA)) {
		if (status == DATA_ACK)
			NOTE("i2c 0 %02x %s", address, hex);
		status = value & TWSTO ? STOPPED : STARTED;
		length = 0;
		bits = 1;
	} else if (status == STARTED) {
		address = avr->data[TWDR] >> 1;
		status = address == PANEL || address == PANEL + 1 ? ADDRESS_ACK : ADDRESS_NAK;
	} else {
		length += sprintf(hex + length, "%02x", avr->data[TWDR]);
		status = DATA_ACK;
	}
	avr_cycle_timer_register(avr, bits * (16 + 2 * avr->data[TWBR]), finish_step, (void *)status);
}

/* The pins of an ATmega328P: D0 to D7 are port D, and D8 to D13 port B. */

static void follow_pins(void)
{
	enum { BUTTON = 1 << 2 };
	static unsigned outputs_before, levels_before;
	unsigned outputs = avr->data[DDRD] | avr->data[DDRB] << 8;
	unsigned levels = (avr->data[PORTD] | avr->data[PORTB] << 8) & outputs;
	unsigned changed = (outputs ^ outputs_before) | (levels ^ levels_before);

	for (int pin = 2; changed && pin <= 13; pin++) {
		if (changed >> pin & 1 && outputs >> pin & 1)
			NOTE("gpio %d output %d", pin, levels >> pin & 1);
		else if (changed >> pin & 1)
			NOTE("gpio %d input", pin);
	}
	outputs_before = outputs;
	levels_before = levels;
	/* An input's bit in PORTD is its pull-up. */
	avr->data[PIND] = (avr->data[PIND] & ~BUTTON) | (grounded ? 0 : avr->data[PORTD] & BUTTON);
}

/* The chip */

/* load reads an Intel hex file into flash, and returns its first address. */
static unsigned load(const char *path)
{
	enum { DATA = 0, SEGMENT = 2 };
	FILE *file = fopen(path, "r");
	unsigned segment = 0, first = -1, count, address, kind, value;
	char line[600];

	if (!file) {
		perror(path);
		exit(1);
	}
	while (fgets(line, sizeof(line), file) && sscanf(line, ":%2x%4x%2x", &count, &address, &kind) == 3) {
		if (kind == SEGMENT)
			sscanf(line + 9, "%4x", &segment);
		if (kind != DATA)
			continue;
		address += segment * 16;
		first = first < address ? first : address;
		for (unsigned i = 0; i < count && sscanf(line + 9 + 2 * i, "%2x", &value); i++)
			avr->flash[address + i] = value;
	}
	fclose(file);
	return first;
}

static void follow_bootloader(void)
{
	static bool booting;

	if ((avr->pc >= avr->reset_pc) == booting)
		return;
	booting = !booting;
	NOTE("mark %s", booting ? "bootloader" : "sketch");
	if (!booting) { /* simavr's watchdog would outlive Optiboot */
		reset_chip();
		avr->pc = 0;
	}
}

/* skip_idle_time lets a simulation that is slower than real time catch up while the sketch waits. */
static void skip_idle_time(void)
{
	uint64_t next = seen_empty;

	if (delivered != queued)
		next = queue[delivered % QUEUE_SIZE].at;
	if (avr->pc < avr->reset_pc && now() > last_traffic + 5 * MILLISECOND && next > now() + 20 * MILLISECOND)
		skipped += next - now() - MILLISECOND;
}

static void run(avr_uart_t *uart, bool has_pins)
{
	enum { EXTRF = 2, START_UP = 65 * MILLISECOND };
	avr_irq_t *receiver = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT);
	uint64_t starts_at = 0;

	for (;;) {
		skip_idle_time();
		uint64_t until = now() + MILLISECOND;

		/* A byte that is yet to be read must not be stamped in the simulation's past. */
		if (seen_empty < until) {
			usleep(1000);
			continue;
		}
		/* simavr counts 11 bits to a byte, and the chip's 57600 baud is 2% fast. */
		uart->flags = 0;
		uart->cycles_per_byte = SERIAL_BYTE * 49 / 50;
		while (now() < until) {
			if (reset_pressed) {
				reset_pressed = false;
				NOTE("mark reset");
				reset_chip();
				avr->data[MCUSR] = EXTRF;
				starts_at = now() + START_UP;
			}
			deliver(receiver, now() < starts_at);
			if (now() < starts_at)
				skipped += MICROSECOND;
			else
				avr_run(avr);
			follow_bootloader();
			if (has_pins)
				follow_pins();
		}
	}
}

static void obey(int signal)
{
	if (signal == SIGUSR1)
		reset_pressed = true;
	else
		grounded = !grounded;
}

int main(int argc, char **argv)
{
	avr_uart_t *uart = NULL;
	pthread_t reader;

	if (argc != 6 || !(avr = avr_make_mcu_by_name(argv[1])) || !(record = fopen(argv[5], "w"))) {
		fputs("usage: board MCU FIRMWARE.hex BOOTLOADER.hex PORT RECORD\n", stderr);
		return 2;
	}
	setlinebuf(record);
	avr_init(avr);
	avr->frequency = 1000 * MILLISECOND;
	avr->vcc = avr->avcc = avr->aref = 5000;
	load(argv[2]);
	avr->pc = avr->reset_pc = load(argv[3]);
	avr->codeend = avr->flashend;

	for (avr_io_t *io = avr->io_port; io; io = io->next) {
		if (!strcmp(io->kind, "twi"))
			twi = (avr_twi_t *)io;
		if (!strcmp(io->kind, "uart") && ((avr_uart_t *)io)->name == '0')
			uart = (avr_uart_t *)io;
	}
	avr->io[AVR_DATA_TO_IO(TWCR)].w.c = write_control;
	avr->io[AVR_DATA_TO_IO(TWDR)].w.c = write_data;
	avr->io[AVR_DATA_TO_IO(TWDR)].r.c = NULL;
	avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), write_port, NULL);

	signal(SIGUSR1, obey);
	signal(SIGUSR2, obey);
	wall_at_start = wall();
	open_port(argv[4]);
	pthread_create(&reader, NULL, read_port, NULL);
	run(uart, !strcmp(argv[1], "atmega328p"));
}
